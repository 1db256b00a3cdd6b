// Messages and progress. Whatever they are given is shown as text.

const DONE_MS = 5000; // after which good news goes away

/** @returns {any} */
export const $ = (id) => document.getElementById(id);

let timer;

export const element = (tag, properties) => Object.assign(document.createElement(tag), properties);

// The kind is "done", "warning" or "failure". Other news does not hide a failure, but joins it.
export function tell(kind, headline, detail = "") {
  if (kind !== "failure" && !$("message").hidden && $("message").matches(".failure")) {
    $("detail").textContent += `\n${headline}.${detail && "\n"}${detail}`;
    return;
  }
  dismiss();
  $("headline").textContent = headline;
  $("detail").textContent = detail;
  Object.assign($("message"), { className: `notice ${kind}`, hidden: false });
  if (kind === "done") timer = setTimeout(dismiss, DONE_MS);
}

export function dismiss() {
  clearTimeout(timer);
  $("message").hidden = true;
}

// Without a fraction, the bar only shows that work goes on.
export function showProgress(doing, fraction, cancellable) {
  $("doing").textContent = doing;
  if (fraction) $("progress").value = fraction;
  else $("progress").removeAttribute("value");
  $("cancel").disabled = !cancellable;
  $("busy").hidden = false;
}

export function hideProgress() {
  $("busy").hidden = true;
}
