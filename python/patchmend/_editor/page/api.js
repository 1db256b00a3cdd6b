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
    response = await fetch(`api/${name}?${new URLSearchParams(query)}`, options);
  } catch {
    throw new Refusal(GONE);
  }
  if (response.ok) return response;
  const isJson = response.headers.get("Content-Type") === "application/json";
  const { error, cancelled } = isJson ? await response.json() : { error: await response.text() };
  throw new Refusal(error, { status: response.status, cancelled });
}

const send = (name, fields) => request(name, {}, { method: "POST", body: JSON.stringify(fields) });

export const get = async (name) => (await request(name, {})).json();

export const post = async (name, fields = {}) => (await send(name, fields)).json();

export const pixels = async (query) => (await request("pixels", query)).arrayBuffer();

export async function upload(file) {
  return (await request("open", { name: file.name }, { method: "POST", body: file })).json();
}

// Hands the file to the browser, and returns its name and any warnings.
export async function download(fields) {
  const response = await send("download", fields);
  const about = JSON.parse(response.headers.get("Patchmend-File"));
  const link = document.createElement("a");
  link.href = URL.createObjectURL(await response.blob());
  link.download = about.name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  return about;
}
