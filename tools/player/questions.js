// Turns a question's folds into choices, on the site and in the decks. Without this they stay folds.
"use strict";

function ask(question) {
  const reply = element("div", { className: "replies", ariaLive: "polite" });
  const list = element("div", { className: "choices", role: "group", ariaLabel: "Options" });
  const folds = [...question.querySelectorAll("details")];
  folds[0].before(list, reply);

  folds.forEach((fold, option) => {
    const summary = fold.querySelector("summary");
    const button = element("button", { type: "button", ariaPressed: "false" });
    button.append(element("span", {}, ...summary.childNodes));
    summary.remove();
    const text = element("div", { hidden: true }, ...fold.childNodes);
    const right = text.textContent.trim().startsWith("✓");
    if (!right) text.append(element("p", { className: "again" }, "Try another option."));
    fold.remove();
    list.append(button);
    reply.append(text);

    button.addEventListener("click", () => {
      for (const other of list.children) other.ariaPressed = String(other === button);
      for (const other of reply.children) other.hidden = other !== text;
      const first = !list.querySelector(".right, .wrong");
      button.className = right ? "right" : "wrong";
      const detail = { option, right, first };
      question.dispatchEvent(new CustomEvent("chosen", { bubbles: true, detail }));
    });
  });

  // In a deck, the space bar would also turn the page.
  list.addEventListener("keydown", (event) => {
    if ([" ", "Enter"].includes(event.key)) event.stopPropagation();
  });
  question.addEventListener("reset", () => {
    for (const button of list.children) Object.assign(button, { className: "", ariaPressed: "false" });
    for (const text of reply.children) text.hidden = true;
  });
}

document.addEventListener("DOMContentLoaded", () => {
  document.querySelectorAll(".question").forEach(ask);
});
