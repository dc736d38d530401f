/** The one reading of a path filter or a private rule, which each store turns into its own SQL. */

/**
 * A pattern for `path/`, in which `*` is any run of characters, slashes included, and `?` any one. It matches a file,
 * and everything under a folder.
 */
export function pathPattern(glob: string): string {
  const bare = glob.normalize().replace(/^\.?\/+|\/+$/g, "");
  return `${bare.replaceAll("**/", "*")}/*`;
}
