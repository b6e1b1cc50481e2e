"use strict";

// On paper nothing can be unfolded, so print every fold open.
let folded = [];
addEventListener("beforeprint", () => {
  folded = [...document.querySelectorAll("article details:not([open])")];
  folded.forEach((fold) => (fold.open = true));
});
addEventListener("afterprint", () => folded.forEach((fold) => (fold.open = false)));

// The figure itself moves into a dialog, so its controls go on working there.
function enlarge(figure) {
  const gap = element("div", { style: `height: ${figure.offsetHeight}px` });
  const close = element("button", { type: "button", className: "close" }, "Close");
  const dialog = element("dialog", { className: "enlarged", ariaLabel: "Enlarged figure" }, close);
  figure.replaceWith(gap);
  dialog.append(figure);
  document.body.append(dialog);
  close.addEventListener("click", () => dialog.close());
  dialog.addEventListener("close", () => {
    gap.replaceWith(figure);
    dialog.remove();
    figure.querySelector(".frame").focus({ preventScroll: true });
  });
  dialog.showModal();
}

document.addEventListener("DOMContentLoaded", () => {
  for (const frame of document.querySelectorAll("figure .frame")) {
    const open = () => frame.closest("dialog") || enlarge(frame.closest("figure"));
    Object.assign(frame, { role: "button", tabIndex: 0, title: "Enlarge" });
    frame.addEventListener("click", open);
    frame.addEventListener("keydown", (event) => {
      if (![" ", "Enter"].includes(event.key)) return;
      event.preventDefault();
      open();
    });
  }
});
