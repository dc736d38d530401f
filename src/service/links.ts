/** How notes connect. */

export { extractFacts, planExtraction } from "../graph/extract.ts";
export { wholeGraph as graph } from "../graph/graph.ts";
export { brokenLinks, orphans } from "../graph/loose-ends.ts";
export { neighbourhood as around } from "../graph/neighbourhood.ts";
export { findPath } from "../graph/path.ts";
