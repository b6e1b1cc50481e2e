// What this browser remembers of the reader. Nothing leaves it, and every page works without it.
"use strict";

// Where storage is blocked, a stand-in lasts for this page. The theme's menus need one too.
try {
  localStorage.setItem("mclearn probe", "");
  localStorage.removeItem("mclearn probe");
} catch {
  const items = new Map();
  const value = {
    getItem: (key) => items.get(key) ?? null,
    setItem: (key, text) => items.set(key, String(text)),
    removeItem: (key) => items.delete(key),
  };
  Object.defineProperty(window, "localStorage", { value });
}

// Readers keep this record from one release of the site to the next: only add to its form.
//   lessons: by name, {at, done, section}
//   answers: by question, {at, first, right, missed}
const memory = {
  key: "mclearn progress 1",

  read() {
    try {
      const { lessons, answers } = JSON.parse(localStorage.getItem(this.key));
      return { lessons: { ...lessons }, answers: { ...answers } };
    } catch {
      return { lessons: {}, answers: {} };
    }
  },

  // It reads afresh each time, since another tab may have written.
  change(part, name, facts) {
    const all = this.read();
    all[part][name] = { ...all[part][name], ...facts, at: Date.now() };
    localStorage.setItem(this.key, JSON.stringify(all));
  },

  forget() {
    localStorage.removeItem(this.key);
  },
};

// The very first answer is kept for good. Whether it is missed follows the latest first try.
document.addEventListener("chosen", ({ target, detail }) => {
  if (!detail.first) return;
  const known = memory.read().answers[target.id];
  const first = known?.first === undefined ? { first: detail.option, right: detail.right } : {};
  memory.change("answers", target.id, { ...first, missed: !detail.right });
});
