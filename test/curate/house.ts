export const BOILER = `---
room: kitchen
---
# Boiler

The boiler pressure should be 1.5 bar. The plumber services the boiler in October.

The boiler is under warranty.
`;

export const HOUSE = {
  "home/boiler.md": BOILER,
  "home/garden-shed.md": "# Garden shed\n\nThe key hangs behind the door.\n",
  "recipes/onion-soup.md": "---\ntags: [cooking]\n---\n# Onion Soup\n\nSimmer onions in stock with butter.\n",
  "recipes/flat-bread.md": "---\ntags: [cooking]\n---\n# Flat Bread\n\nKnead flour and yoghurt, and fry.\n",
  "meetings/2026-03-02-standup.md": "---\ndate: 2026-03-02\n---\n# Standup\n\nThe release is blocked on review.\n",
  "meetings/2026-03-09-planning.md": "---\ndate: 2026-03-09\n---\n# Planning\n\nWe size the backlog.\n",
};
