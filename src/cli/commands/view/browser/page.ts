/** The viewer's page. The builds of the npm command and of the executable replace this module with the page itself. */

export function loadPage(): Promise<string> {
  // `deno task viewer` writes it. The name is a literal, so that an install from JSR fetches it with the rest.
  // @ts-ignore: a clone does not have it yet.
  return import("../../../../../dist/viewer_page.js").then((module: { default: string }) => module.default);
}
