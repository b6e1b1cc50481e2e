// Plays an explorer from frames that Python drew ahead of time. See tools/frames.py.
"use strict";

function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

function play(figure) {
  const facts = JSON.parse(figure.querySelector("script").textContent);
  const caption = figure.querySelector("figcaption");
  let picture = figure.querySelector("img");

  // A state has one whole number for the sample, and one for each control.
  const counts = Array.from({ length: facts.samples }, (_, k) => String(k + 1));
  const axes = [{ key: "sample", options: counts, start: 0 }, ...facts.controls];
  const parameter = (axis) => `${facts.name}.${axis.key}`;
  const asked = new URLSearchParams(location.search);
  const state = axes.map((axis) => {
    const k = axis.options.indexOf(asked.get(parameter(axis)));
    return k < 0 ? axis.start : k;
  });
  const number = (at) => at.reduce((n, k, i) => n * axes[i].options.length + k, 0);

  const loaded = new Map();
  function frame(at) {
    const file = facts.files[number(at)];
    if (!loaded.has(file)) {
      const [width, height] = ["width", "height"].map((side) => picture.getAttribute(side));
      const image = element("img", { alt: facts.alt, width, height, decoding: "sync" });
      image.src = `${facts.address}/${file}.png`;
      const entry = { image, ready: false };
      entry.done = image.decode().then(
        () => (entry.ready = true),
        () => loaded.delete(file),
      );
      loaded.set(file, entry);
      if (loaded.size > 60) loaded.delete(loaded.keys().next().value);
    }
    return loaded.get(file);
  }

  function loadNeighbours() {
    axes.forEach((axis, i) => {
      const steps = i === 0 ? [1, 1 - facts.samples] : [1, -1, 2, -2];
      for (const k of steps.map((step) => state[i] + step)) {
        if (k >= 0 && k < axis.options.length) frame(Object.assign([...state], { [i]: k }));
      }
    });
  }

  // The old picture stays until the new one is ready, so nothing flickers.
  async function show() {
    const wanted = number(state);
    const entry = frame(state);
    if (!entry.ready) await entry.done;
    if (wanted !== number(state)) return;
    figure.classList.toggle("failed", !entry.ready);
    const words = entry.ready ? facts.words[wanted] : "This picture could not be loaded.";
    const [title, numbers = ""] = words.split("\n");
    caption.querySelector("b").textContent = title;
    caption.querySelector("span").textContent = numbers;
    if (entry.ready && entry.image !== picture) {
      picture.replaceWith(entry.image);
      picture = entry.image;
    }
    loadNeighbours();
  }

  // Browsers limit how often the address may change, so it waits for a pause.
  let pause;
  function remember() {
    const address = new URL(location.href);
    axes.forEach((axis, i) => {
      if (state[i] === axis.start) address.searchParams.delete(parameter(axis));
      else address.searchParams.set(parameter(axis), axis.options[state[i]]);
    });
    if (!figure.closest(".reveal")) address.hash = figure.id; // a deck keeps its slide there
    history.replaceState(history.state, "", address);
  }

  function move(i, k) {
    state[i] = k;
    show();
    clearTimeout(pause);
    pause = setTimeout(remember, 150);
  }

  function control(axis, i) {
    const id = parameter(axis);
    const label = element("label", { htmlFor: id }, axis.label);
    if (!axis.slider) {
      const list = element("select", { id }, ...axis.options.map((text) => new Option(text)));
      list.selectedIndex = state[i];
      list.addEventListener("input", () => move(i, list.selectedIndex));
      return element("div", {}, label, list);
    }
    const slider = element("input", { id, type: "range", max: axis.options.length - 1 });
    const readout = element("span", { className: "readout", ariaHidden: "true" });
    const write = () => {
      readout.textContent = axis.options[state[i]];
      slider.setAttribute("aria-valuetext", readout.textContent);
    };
    slider.value = state[i];
    slider.addEventListener("input", () => {
      move(i, slider.valueAsNumber);
      write();
    });
    write();
    return element("div", { className: "slider" }, label, slider, readout);
  }

  const bar = element("div", { className: "knobs" });
  bar.append(...facts.controls.map((axis, i) => control(axis, i + 1)));
  if (facts.samples > 1) {
    const onclick = () => move(0, (state[0] + 1) % facts.samples);
    bar.append(element("button", { type: "button", onclick }, "New sample"));
  }
  // A key that works a control must not also turn the page. Escape gives the keys back.
  bar.addEventListener("keydown", (event) => {
    if (event.key === "Escape" && figure.closest(".reveal")) event.target.blur();
    if (event.target.matches("button") && ![" ", "Enter", "Escape"].includes(event.key)) return;
    event.stopPropagation();
  });
  figure.prepend(bar);

  if (state.some((k, i) => k !== axes[i].start)) show();
  bar.addEventListener("focusin", loadNeighbours, { once: true });
  new IntersectionObserver((seen) => seen.some((s) => s.isIntersecting) && loadNeighbours()).observe(
    figure,
  );
}

document.addEventListener("DOMContentLoaded", () => {
  document.querySelectorAll("figure.explorer").forEach(play);
});
