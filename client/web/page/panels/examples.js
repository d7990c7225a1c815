// The rule files that come with the server.

export const FIRST_EXAMPLE = "paper.rules";

/** @param {string} name */
async function fetched(name) {
  const response = await fetch(`examples/${encodeURIComponent(name)}`);
  if (!response.ok) throw new Error(`the server has no example ${name}`);
  return response;
}

/** @returns {Promise<string[]>} */
export async function exampleNames() {
  return (await fetched("index.json")).json();
}

/** @param {string} name */
export async function exampleText(name) {
  return (await fetched(name)).text();
}
