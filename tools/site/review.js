// Chooses ten questions for the Review page. Without this, it lists them all.
"use strict";

function review(list) {
  const ROUND = 10;
  const all = [...list.querySelectorAll(".question")];
  const status = element("p", { role: "status", tabIndex: -1 });
  const score = element("p", { role: "status" });
  const more = element("button", { type: "button", className: "more" });
  list.before(status);
  list.after(score, more);
  let round, tries;

  function deal(anyLesson) {
    const { lessons, answers } = memory.read();
    const begun = all.filter((question) => lessons[question.dataset.lesson]);
    const pool = begun.length || !anyLesson ? begun : all;
    // Among equals the order is random, so that lessons are mixed.
    const ranked = pool.map((q) => ({ q, missed: false, at: 0, ...answers[q.id], luck: Math.random() }));
    ranked.sort((a, b) => b.missed - a.missed || a.at - b.at || a.luck - b.luck);
    round = ranked.slice(0, ROUND).map(({ q }) => q);
    tries = [];

    for (const question of all) {
      question.hidden = !round.includes(question);
      question.dispatchEvent(new Event("reset"));
    }
    list.prepend(...round);
    score.textContent = "";
    more.textContent = begun.length ? "Ask me again" : "Ask from the whole course";
    if (!round.length) status.textContent = "This browser has no record of a lesson that you have begun.";
    else if (!begun.length) status.textContent = "These come from the whole course.";
    else if (round.length < ROUND) status.textContent = `There are ${round.length} so far. Later lessons add more.`;
    else status.textContent = "";
  }

  list.addEventListener("chosen", ({ detail }) => {
    if (detail.first) tries.push(detail.right);
    const right = tries.filter(Boolean).length;
    score.textContent = `${tries.length} of ${round.length} answered, and ${right} right at the first try.`;
  });
  more.addEventListener("click", () => {
    deal(true);
    status.focus();
  });
  deal(false);
}

document.addEventListener("DOMContentLoaded", () => {
  const list = document.querySelector("#review-questions");
  if (list) review(list);
});
