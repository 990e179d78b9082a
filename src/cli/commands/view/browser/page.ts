/** The viewer's page. The builds of the npm command and of the executable replace this module with the page itself. */

/**
 * `deno task viewer` writes it, and the JSR package includes it. The name is no literal, because a clone has none yet.
 */
const BUILT_PAGE = "../../../../../dist/viewer_page.js";

export function loadPage(): Promise<string> {
  return import(BUILT_PAGE).then((module: { default: string }) => module.default);
}
