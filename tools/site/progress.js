// Where the reader is: noted on a lesson's page, and shown on the front page.
"use strict";

function follow(lesson) {
  const note = (facts) => memory.change("lessons", lesson, facts);
  const finished = document.querySelector(".finished");
  const box = finished.querySelector("input");
  finished.hidden = false;
  box.checked = Boolean(memory.read().lessons[lesson]?.done);
  box.addEventListener("change", () => note({ done: box.checked }));

  const questions = [...document.querySelectorAll(".question")];
  const { answers } = memory.read();
  for (const question of questions) {
    const { first, right } = answers[question.id] ?? {};
    if (first === undefined) continue;
    const words = `Your first answer here was ${right ? "right" : "wrong"}.`;
    question.append(element("p", { className: "earlier" }, words));
  }

  const core = questions.filter(
    (question) => question.compareDocumentPosition(finished) & Node.DOCUMENT_POSITION_FOLLOWING,
  );
  const allAnswered = () => core.every(({ id }) => memory.read().answers[id]?.first !== undefined);
  document.addEventListener("chosen", ({ target }) => {
    if (target === core.at(-1) && allAnswered()) box.checked = true;
    note({ done: box.checked, section: target.closest("section").id });
  });

  // A lesson is begun once the reader gets past its opening.
  const reached = (entries) => {
    const entry = entries.findLast((each) => each.isIntersecting);
    if (entry) note({ section: entry.target.id });
  };
  const watcher = new IntersectionObserver(reached, { rootMargin: "-20% 0px -79% 0px" });
  document.querySelectorAll("article section section:has(> h2)").forEach((s) => watcher.observe(s));
}

function showProgress(panel) {
  const { lessons } = memory.read();
  const links = [...document.querySelectorAll(".lessons li > p > a:first-child")];
  const state = (link) => lessons[link.pathname.match(/([^/]+)\.html$/)[1]];
  document.querySelectorAll(".lessons .state").forEach((badge) => badge.remove());
  const begun = links.filter(state);
  for (const link of begun) {
    const words = state(link).done ? "✓ finished" : "begun";
    link.after(element("span", { className: "state" }, words));
  }
  panel.hidden = !begun.length;
  if (!begun.length) return;

  const last = begun.reduce((a, b) => (state(b).at >= state(a).at ? b : a));
  const from = links.indexOf(last);
  const next = [...links.slice(from), ...links].find((link) => !state(link)?.done);
  const finished = begun.filter((link) => state(link).done).length;
  const forget = element("button", { type: "button" }, "Forget my answers and my place");
  forget.addEventListener("click", () => {
    if (!confirm("Forget your answers, and which lessons you have finished?")) return;
    memory.forget();
    showProgress(panel);
  });
  const onward = element("p", {}, element("a", { href: "review.html" }, "Review ten questions"));
  if (next) {
    const href = next.pathname + (state(next)?.section ? `#${state(next).section}` : "");
    onward.prepend(element("a", { href, className: "onward" }, `Go on with ${next.textContent}`));
  }
  panel.replaceChildren(
    element("p", {}, `You have finished ${finished} of ${links.length} lessons.`),
    onward,
    forget,
  );
}

document.addEventListener("DOMContentLoaded", () => {
  const lesson = document.querySelector("[data-lesson].lesson-links");
  if (lesson) follow(lesson.dataset.lesson);
  const panel = document.querySelector("#progress");
  if (panel) addEventListener("pageshow", () => showProgress(panel)); // after Back too
});
