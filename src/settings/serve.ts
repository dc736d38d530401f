import { integer, list, text, toggle } from "./setting.ts";

export const serveSettings = {
  "serve.host": text("127.0.0.1", "The address that `serve` listens on. 0.0.0.0: every network."),
  "serve.port": integer(7420, 0, 65_535, "The port that `serve` listens on. 0: any free one."),
  "serve.hosts": list([], "Names that the server may be called by, besides localhost and IP addresses."),
  "serve.origins": list([], "Other sites whose pages may call the server, such as https://wiki.example.com."),
  "serve.allow_private_urls": toggle(false, "Let an address given over HTTP reach this machine and private networks."),
  "serve.upload_mb": integer(50, 1, 300, "The largest upload, in megabytes."),
  "serve.requests_per_minute": integer(600, 0, 100_000_000, "How many requests one token may make. 0: no limit."),
  "serve.concurrent_answers": integer(4, 1, 10_000, "How many answers one server writes at once."),
  "serve.drain_seconds": integer(25, 0, 3600, "How long requests may take to finish after SIGTERM."),
  "serve.otlp_endpoint": text("", "An OpenTelemetry collector for traces, such as http://localhost:4318.", {
    env: ["OTEL_EXPORTER_OTLP_ENDPOINT"],
  }),
};
