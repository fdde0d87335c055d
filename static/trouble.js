// Word of requests that fail or take long, and of a login that has expired.
const SLOW = 2000;
const { dataset: texts } = document.getElementById("texts");
const [trouble, waiting] = ["trouble", "waiting"].map((id) => document.getElementById(id));
const login = trouble.querySelector("a");
const overdue = new Set();

function report(text, offersLogin = false) {
  trouble.firstElementChild.textContent = text;
  trouble.hidden = !text;
  login.hidden = !offersLogin;
}

document.addEventListener("htmx:sendError", ({ target }) => {
  // A browser also fails like this on a file that was saved again after it was chosen.
  report(target.querySelector?.("[type=file]") ? `${texts.noAnswer} ${texts.chooseAgain}` : texts.noAnswer);
});
document.addEventListener("htmx:responseError", ({ detail: { xhr } }) => {
  const reason = new DOMParser().parseFromString(xhr.responseText, "text/html").querySelector("[data-reason]");
  report(reason?.textContent ?? texts.refused.replace("{status}", xhr.status));
});
document.addEventListener("htmx:beforeSwap", ({ detail }) => detail.isError || report(""));
document.addEventListener("trouble", ({ detail }) => report(detail));
trouble.addEventListener("click", ({ target }) => target === login || report(""));
document.addEventListener("keydown", ({ key }) => key === "Escape" && report(""));

// Leaving for the login page would lose what was typed.
document.addEventListener("htmx:beforeOnLoad", (event) => {
  const { xhr, requestConfig } = event.detail;
  if (requestConfig.verb === "get" || !xhr.getResponseHeader("HX-Redirect")?.startsWith(login.pathname)) return;
  event.preventDefault();
  event.detail.failed = true;
  report(texts.loggedOut, true);
});

// A login in another tab changes the token, and the page still holds the old one.
document.addEventListener("htmx:configRequest", ({ detail }) => {
  const token = document.cookie.match(/(?:^|; )csrftoken=(\w+)/)?.[1];
  if (!token) return;
  detail.headers["X-CSRFToken"] = token;
  delete detail.parameters.csrfmiddlewaretoken;
});

// The request itself is watched: the element that sent it may be gone before it ends.
document.addEventListener("htmx:beforeSend", ({ detail: { xhr } }) => {
  const timer = setTimeout(() => {
    overdue.add(xhr);
    waiting.textContent = texts.slow;
  }, SLOW);
  xhr.addEventListener("loadend", () => {
    clearTimeout(timer);
    overdue.delete(xhr);
    if (!overdue.size) waiting.textContent = "";
  });
});
