import { POSTGRES_BIN, type Postgres, startPostgres } from "../../test/support/postgres.ts";

/** A throw-away server with the memory of a small real one. Without Postgres, the benchmark ends here. */
export function benchmarkPostgres(): Promise<Postgres> {
  if (POSTGRES_BIN) return startPostgres(["shared_buffers=1GB", "max_wal_size=4GB"]);
  console.log("Skipped: set BRAIN_TEST_POSTGRES_BIN to the programs of a Postgres with pgvector.");
  process.exit(0);
}
