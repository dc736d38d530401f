/** The queue of jobs. All times are the database's own, so the workers' clocks need not agree. */
import type { FailedJob, Job, Outcome, Queue, Terms, Worker } from "../queue.ts";
import type { Scope } from "../store.ts";
import { type Database, type Query, select } from "./database.ts";
import { writing } from "./lock.ts";
import { placeKey } from "./values.ts";
import { inputsOf, pendingIn } from "./vectors.ts";

type Row = Omit<Extract<Job, { kind: "extract" }>, "kind"> & { kind: Job["kind"] };

const TAKEN = "id, kind, attempts AS attempt, subject, request, bytes";
/** Every attempt has a number of its own, which keeps a worker that has lost its lease from changing the job. */
const STILL_MINE = "id = $1 AND attempts = $2 AND state = 'open'";
const IS_NEEDED = "(kind <> 'embed' OR EXISTS (SELECT FROM brain.unembedded WHERE job_id = jobs.id))";

function after(seconds: string): string {
  return `now() + make_interval(secs => ${seconds})`;
}

async function toJob(query: Query, row: Row | undefined, scope: Scope): Promise<Job | null> {
  if (!row) return null;
  const { id, attempt, subject, kind, request, bytes } = row;
  if (kind === "extract") return { id, attempt, subject, kind, request, bytes };
  const inputs = await inputsOf(
    query,
    (p) => `SELECT id FROM brain.unembedded u WHERE job_id = ${p.add(id, "bigint")} AND ${pendingIn(scope, p)}
      ORDER BY id DESC`,
  );
  return { id, attempt, subject, kind, inputs };
}

async function take(query: Query, { name }: Worker, terms: Terms, scope: Scope): Promise<Job | null> {
  const [row] = await query<Row>(
    `WITH spent AS (
       UPDATE brain.jobs SET state = 'failed', bytes = NULL,
         reason = coalesce('the worker ' || worker || ' stopped in the middle of it', reason)
       WHERE id IN (SELECT id FROM brain.jobs WHERE state = 'open' AND free_at <= now() AND attempts >= $3
                    FOR UPDATE SKIP LOCKED))
     UPDATE brain.jobs SET attempts = attempts + 1, worker = $1, free_at = ${after("$2")}
     WHERE id = (SELECT id FROM brain.jobs WHERE state = 'open' AND free_at <= now() AND attempts < $3
                 ORDER BY kind = 'embed', id LIMIT 1 FOR UPDATE SKIP LOCKED)
     RETURNING ${TAKEN}`,
    name,
    terms.leaseSeconds,
    terms.attempts,
  );
  return toJob(query, row, scope);
}

async function takePassages(
  query: Query,
  worker: Worker,
  terms: Terms,
  scope: Scope,
  limit: number,
): Promise<Job | null> {
  const [row] = await select<Row>(
    query,
    (p) => `WITH chosen AS (
        SELECT id, document_id FROM brain.unembedded u WHERE job_id IS NULL AND ${pendingIn(scope, p)}
        ORDER BY job_id DESC, recency DESC, id DESC LIMIT ${p.add(limit, "integer")} FOR UPDATE SKIP LOCKED),
      job AS (
        INSERT INTO brain.jobs (kind, subject, attempts, worker, free_at)
        SELECT 'embed', collection || '/' || path, 1, ${p.add(worker.name, "text")},
          ${after(p.add(terms.leaseSeconds, "integer"))}
        FROM brain.documents WHERE id = (SELECT max(document_id) FROM chosen) RETURNING ${TAKEN}),
      given AS (UPDATE brain.unembedded u SET job_id = job.id FROM job WHERE u.id = ANY (ARRAY(SELECT id FROM chosen)))
      SELECT * FROM job`,
  );
  return toJob(query, row, scope);
}

async function announce(query: Query, { name, embedder }: Worker, jobs: number[], terms: Terms): Promise<void> {
  await query(
    `WITH leases AS (
       UPDATE brain.jobs SET free_at = ${after("$3")} WHERE id = ANY ($4::bigint[]) AND worker = $1 AND state = 'open')
     INSERT INTO brain.workers VALUES ($1, $2, ${after("$3")})
     ON CONFLICT (name) DO UPDATE SET embedder = excluded.embedder, alive_until = excluded.alive_until`,
    ...[name, embedder, terms.leaseSeconds, jobs],
  );
  // What was left by processes that died, and failures that were made good in another way.
  await query(
    `WITH dead AS (
       DELETE FROM brain.workers WHERE name IN (
         SELECT name FROM brain.workers WHERE alive_until < ${after("-3600")} FOR UPDATE SKIP LOCKED))
     DELETE FROM brain.jobs WHERE id IN (
       SELECT id FROM brain.jobs
       WHERE (state = 'done' AND free_at < ${after("-600")}) OR (state = 'failed' AND NOT ${IS_NEEDED})
       FOR UPDATE SKIP LOCKED)`,
  );
}

/** Deletes jobs, and frees those of their passages that still lack a vector. Returns how many jobs there were. */
async function dissolve(
  db: Database,
  how: "alone" | "shared",
  condition: string,
  ...values: number[]
): Promise<number> {
  const sql = `WITH gone AS (DELETE FROM brain.jobs WHERE ${condition} RETURNING id),
      freed AS (UPDATE brain.unembedded SET job_id = NULL WHERE job_id = ANY (ARRAY(SELECT id FROM gone)))
    SELECT FROM gone`;
  return (await writing(db, how, (query) => query(sql, ...values))).length;
}

export function postgresQueue(db: Database): Queue {
  const { query } = db;
  const change = async (job: Job, columns: string, ...values: (string | number)[]): Promise<void> => {
    await query(`UPDATE brain.jobs SET worker = NULL, ${columns} WHERE ${STILL_MINE}`, job.id, job.attempt, ...values);
  };
  return {
    announce: (worker, jobs, terms) => announce(query, worker, jobs, terms),
    leave: async ({ name }) => void (await query("DELETE FROM brain.workers WHERE name = $1", name)),
    workers: () => query<Worker>("SELECT name, embedder FROM brain.workers WHERE alive_until > now() ORDER BY name"),
    take: (worker, terms, scope) => take(query, worker, terms, scope),
    takePassages: (worker, terms, scope, limit) => takePassages(query, worker, terms, scope, limit),
    async finish(job, result) {
      if (job.kind === "embed") await dissolve(db, "shared", STILL_MINE, job.id, job.attempt);
      else await change(job, "state = 'done', result = $3, bytes = NULL, free_at = now()", result);
    },
    fail: (job, reason, pauseSeconds) =>
      pauseSeconds === null
        ? change(job, "state = 'failed', reason = $3, bytes = NULL", reason)
        : change(job, `reason = $3, free_at = ${after("$4")}`, reason, pauseSeconds),
    giveBack: (job) => change(job, "attempts = attempts - 1, free_at = now()"),

    async submit({ collection, path }, request, bytes) {
      const [job] = await query<{ id: number }>(
        `INSERT INTO brain.jobs (kind, subject, collection, place, request, bytes)
         VALUES ('extract', $1, $2, $3, $4, $5) RETURNING id`,
        ...[`${collection}/${path}`, collection, placeKey(collection, path), request, bytes],
      );
      return job!.id;
    },
    outcome: async (id) =>
      (await query<Outcome>("SELECT state, result, reason FROM brain.jobs WHERE id = $1", id))[0] ?? null,
    withdraw: async (id) => void (await query("DELETE FROM brain.jobs WHERE id = $1 AND state <> 'failed'", id)),

    open: async () => (await query<{ n: number }>("SELECT count(*) AS n FROM brain.jobs WHERE state = 'open'"))[0]!.n,
    failed: () =>
      query<FailedJob>(
        `SELECT id, kind, subject, attempts, reason FROM brain.jobs WHERE state = 'failed' AND ${IS_NEEDED} ORDER BY id`,
      ),
    clearFailed: () => dissolve(db, "alone", "state = 'failed'"),
  };
}
