// What this browser remembers of the reader. Nothing leaves it, and every page works without it.
"use strict";

const memory = {
  key: "mclearn progress 1",
  // Stands in for the storage while that is blocked or full.
  unsaved: undefined,

  // lessons: by name, {at, done, section}. answers: by question, {first, right, missed, at}.
  read() {
    try {
      const { lessons, answers } = this.unsaved ?? JSON.parse(localStorage.getItem(this.key));
      return { lessons: { ...lessons }, answers: { ...answers } };
    } catch {
      return { lessons: {}, answers: {} };
    }
  },

  // It reads afresh each time, since another tab may have written.
  change(part, name, facts) {
    const all = this.read();
    all[part][name] = { ...all[part][name], ...facts, at: Date.now() };
    try {
      localStorage.setItem(this.key, JSON.stringify(all));
    } catch {
      this.unsaved = all;
    }
  },

  forget() {
    this.unsaved = undefined;
    try {
      localStorage.removeItem(this.key);
    } catch {
      // then nothing was stored
    }
  },
};

// The very first answer is kept for good. Whether it is missed follows the latest first try.
document.addEventListener("chosen", ({ target, detail }) => {
  if (!detail.first) return;
  const known = memory.read().answers[target.id];
  const first = known?.first === undefined ? { first: detail.option, right: detail.right } : {};
  memory.change("answers", target.id, { ...first, missed: !detail.right });
});
