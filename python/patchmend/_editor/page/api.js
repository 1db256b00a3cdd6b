// Requests to patchmend. Addresses are relative, so each carries the token.

const GONE = "patchmend does not answer. Is it still running in its terminal?";

export class Refusal extends Error {
  constructor(message, { status = 0, cancelled = false } = {}) {
    super(message);
    this.cancelled = cancelled;
    this.behind = status === 409 && !cancelled; // this page's state is out of date
  }
}

async function request(name, query, options) {
  let response;
  try {
    response = await fetch(address(name, query), options);
  } catch {
    throw new Refusal(GONE);
  }
  if (response.ok) return response;
  const isJson = response.headers.get("Content-Type") === "application/json";
  const { error, cancelled } = isJson ? await response.json() : { error: await response.text() };
  throw new Refusal(error, { status: response.status, cancelled });
}

const send = (name, fields) => request(name, {}, { method: "POST", body: JSON.stringify(fields) });

export const address = (name, query) => `api/${name}?${new URLSearchParams(query)}`;

export const get = async (name, query = {}) => (await request(name, query)).json();

export const post = async (name, fields = {}) => (await send(name, fields)).json();

export const pixels = async (query) => (await request("pixels", query)).arrayBuffer();

export const image = async (query) => (await request("image", query)).blob();

export async function upload(name, file, query) {
  return (await request(name, { ...query, name: file.name }, { method: "POST", body: file }))
    .json();
}

// Hands the file to the browser, and returns its name and any warnings. A large one comes as a
// ticket, with which the browser fetches it straight to its disk.
export async function download(fields) {
  const response = await send("download", fields);
  const header = response.headers.get("Patchmend-File");
  const about = header ? JSON.parse(header) : await response.json();
  const link = document.createElement("a");
  link.href = header
    ? URL.createObjectURL(await response.blob())
    : address("handed", { ticket: about.ticket });
  link.download = about.name;
  link.click();
  if (header) setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  return about;
}
