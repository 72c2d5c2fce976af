// The search for an area. Without it, readers use the list of areas.
(() => {
  const form = document.querySelector(".search");
  if (!form) return;
  const input = form.querySelector("input"), found = form.querySelector(".found");
  const fold = text => text.normalize("NFD").replace(/\p{M}/gu, "").replace(/[^\p{L}\p{N}]+/gu, " ")
    .trim().toLowerCase();
  let areas = [];

  function show() {
    const wanted = fold(input.value);
    const place = area => area.code === wanted ? 0 : area.name.startsWith(wanted) ? 1 : 2;
    const links = areas.filter(area => wanted && (area.name.includes(wanted) || area.code === wanted))
      .sort((a, b) => place(a) - place(b)).slice(0, 8).map(({entry: [name, , parent, address]}) => {
        const link = document.createElement("a"), small = document.createElement("small");
        small.textContent = parent;
        link.href = form.dataset.root + address;
        link.append(name, " ", small);
        return link;
      });
    const none = document.createElement("p");
    none.textContent = form.dataset.none;
    found.replaceChildren(...(links.length || !wanted || !areas.length ? links : [none]));
  }

  input.addEventListener("focus", () => {
    const script = document.createElement("script");
    script.src = form.dataset.root + "areas.js";
    script.onload = () => {
      areas = window.evsiAreas.map(entry => ({entry, name: fold(entry[0]), code: fold(entry[1])}));
      show();
    };
    document.head.append(script);
  }, {once: true});
  input.addEventListener("input", show);
  form.addEventListener("submit", event => {
    event.preventDefault();
    found.querySelector("a")?.click();
  });
  form.addEventListener("keydown", event => {
    const stops = [input, ...found.querySelectorAll("a")];
    const step = {ArrowDown: 1, ArrowUp: -1}[event.key];
    if (step) {
      event.preventDefault();
      stops[stops.indexOf(event.target) + step]?.focus();
    } else if (event.key === "Escape") {
      input.focus();
      found.replaceChildren();
    }
  });
  document.addEventListener("click", event => form.contains(event.target) || found.replaceChildren());
  form.hidden = false;
})();
