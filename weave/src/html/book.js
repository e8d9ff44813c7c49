// Tangled from web/weave/html/script.web.
"use strict";
(() => {
  const all = (selector, root = document) => [...root.querySelectorAll(selector)];

  function make(tag, properties = {}, ...children) {
    const element = Object.assign(document.createElement(tag), properties);
    element.append(...children);
    return element;
  }

  function stored(key, value) {
    try {
      return value === undefined ? localStorage.getItem(key) : localStorage.setItem(key, value);
    } catch {
      return null;
    }
  }

  const pageOf = (url) => url.split("#")[0];
  const isLocal = location.protocol === "file:";

  const COURIER = "?courier";

  function fetchText(page) {
    if (!isLocal) return fetch(page).then((response) => response.text());
    return new Promise((resolve, reject) => {
      const frame = make("iframe", { hidden: true, src: page.split("?")[0] + COURIER });
      const listen = (event) => {
        if (event.source !== frame.contentWindow) return;
        removeEventListener("message", listen);
        frame.remove();
        resolve(event.data);
      };
      addEventListener("message", listen);
      setTimeout(reject, 10000);
      document.body.append(frame);
    });
  }

  const pages = new Map();

  function fetchPage(page) {
    if (page === pageOf(location.href)) return document;
    if (!pages.has(page)) {
      const parse = (text) => new DOMParser().parseFromString(text, "text/html");
      pages.set(page, fetchText(page).then(parse, () => void pages.delete(page)));
    }
    return pages.get(page);
  }

  async function excerpt(url) {
    const page = await fetchPage(pageOf(url));
    const section = page?.getElementById(url.split("#")[1]);
    if (!section) return null;
    const copy = make("div", { className: "excerpt" });
    copy.append(...all(":scope > :is(.prose, .code, .notes)", section).map((it) => it.cloneNode(true)));
    all(".inset, .opener", copy).forEach((it) => it.remove());
    all(".same", copy).forEach((it) => it.classList.remove("same"));
    all("[id]", copy).forEach((it) => it.removeAttribute("id"));
    all("a[href]", copy).forEach((it) => (it.href = new URL(it.getAttribute("href"), url)));
    const title = page === document ? "" : ` · ${page.querySelector("h1").textContent}`;
    const whence = `§${section.id.slice(1)}${title}`;
    copy.prepend(make("a", { className: "whence", href: url }, whence));
    return copy;
  }

  function addOpeners(root) {
    for (const name of all(".code a.name:not(.head)", root)) {
      const button = make("button", { className: "opener", title: "Open in place", ariaExpanded: "false" });
      button.addEventListener("click", () => toggle(button, name));
      name.before(button);
    }
  }

  async function toggle(button, name) {
    hidePreview();
    const opening = button.ariaExpanded === "false";
    button.ariaExpanded = String(opening);
    button.inset?.remove();
    if (!opening) return;
    const line = name.closest(".l");
    const inset = (button.inset = make("div", { className: "inset" }));
    const first = await excerpt(name.href);
    if (!first) return location.assign(name.href);
    if (button.inset !== inset || button.ariaExpanded === "false") return;
    const indent = line.closest(".code").matches("pre")
      ? `${line.textContent.search(/\S/) * 0.49}rem`
      : getComputedStyle(line).paddingLeft;
    inset.style.marginLeft = indent;
    line.after(inset);
    const show = (part) => {
      all(".notes", part).forEach((it) => it.remove());
      addOpeners(part);
      inset.append(part);
    };
    const others = all(".also a", first).map((link) => link.href);
    show(first);
    for (const url of others) {
      const part = inset.isConnected && (await excerpt(url));
      if (part) show(part);
    }
  }

  let preview = null;
  let wish = 0;

  function hidePreview() {
    clearTimeout(wish);
    wish = 0;
    preview?.remove();
    preview = null;
  }

  function attend(target) {
    if (preview?.contains(target)) return clearTimeout(wish);
    const link = target.closest?.("article a[href]:not(.number, .whence, nav a)");
    all("main .same").forEach((it) => it.classList.remove("same"));
    clearTimeout(wish);
    const isSection = link?.protocol === location.protocol && link.host === location.host && /^#s\d+$/.test(link.hash);
    if (!isSection) return void (wish = setTimeout(hidePreview, 200));
    const section = link.closest("section");
    if (link.matches(".head") && link.hash === `#${section?.id}`) return hidePreview();
    if (section) markSame(section, link);
    const mine = (wish = setTimeout(async () => {
      const content = await excerpt(link.href);
      if (content && wish === mine) showPreview(link, content);
    }, 300));
  }

  function markSame(root, link) {
    if (!link.closest(".typeset, pre, code") || link.matches(".name")) return;
    const same = all(":is(.typeset, pre, code) a", root).filter((it) => it.textContent === link.textContent);
    same.forEach((it) => it.classList.add("same"));
  }

  function showPreview(link, content) {
    hidePreview();
    markSame(content, link);
    preview = make("aside", { className: "preview", role: "tooltip" }, content);
    document.body.append(preview);
    const box = boxOf(link);
    const [above, below] = [box.top - 64, innerHeight - box.bottom - 16];
    const goesBelow = preview.offsetHeight <= below || below > above;
    preview.style.maxHeight = `${goesBelow ? below : above}px`;
    preview.style.top = `${goesBelow ? box.bottom + 6 : box.top - 6 - preview.offsetHeight}px`;
    const rightmost = document.documentElement.clientWidth - preview.offsetWidth - 8;
    preview.style.left = `${Math.max(8, Math.min(box.left - 24, rightmost))}px`;
    const definition = preview.querySelector(".code .d.same") ?? preview.querySelector(".code .same");
    if (definition?.offsetTop > 120) definition.closest(".code").scrollTop = definition.offsetTop - 48;
  }

  let pointerY = 0;

  function boxOf(link) {
    const box = link.getBoundingClientRect();
    if (!link.closest(".listing")) return box;
    const y = Math.min(Math.max(pointerY, box.top), box.bottom);
    return { top: y - 10, bottom: y + 10, left: box.right + 30 };
  }

  const records = [];
  const KINDS = ["Heading", "Index", "Section name", "Text"];
  let scriptsAsked = 0;
  let loading = true;
  let search = null;

  const SAME = { "’": "'", "ς": "σ", "й": "й", "Й": "й" };
  function foldLetter(c) {
    const bare = SAME[c] ?? c.normalize("NFD").replace(/[\u0300-\u036f]/g, "").normalize().toLowerCase();
    return bare.length === c.length ? bare : c;
  }
  const fold = (text) => text.replace(/[^\0-\x7f]/gu, foldLetter).toLowerCase();

  function loadRecords() {
    document.head.append(make("script", { src: `search.${scriptsAsked++}.js` }));
  }

  window.webware = {
    found(list, more) {
      for (const [kind, typed, url, context, code] of list) {
        const [text, words] = [typed.normalize(), code.normalize()];
        records.push({ kind, text, url, context, words, folded: fold(text), code: fold(words) });
      }
      loading = more;
      if (more) loadRecords();
      showResults();
    },
  };

  function score({ kind, folded, code }, query, words) {
    if (!words.every((word) => folded.includes(word) || code.includes(word))) return null;
    const at = folded.indexOf(query);
    if (kind < 3) return (folded === query ? 0 : at === 0 ? 10 : 20) + kind + Math.min(folded.length, 99) / 100;
    return at >= 0 ? 30 : words.every((word) => folded.includes(word)) ? 40 : 50;
  }

  function snippet(record, query, words) {
    const inProse = words.some((word) => record.folded.includes(word));
    const [text, folded] = inProse ? [record.text, record.folded] : [record.words, record.code];
    const places = [query, ...words].map((word) => folded.indexOf(word));
    const first = places.find((at) => at >= 0);
    let from = first < 60 ? 0 : Math.min(first, text.indexOf(" ", first - 50) + 1 || first);
    const to = Math.min(text.length, from + 170);
    const parts = [from > 0 ? "… " : ""];
    for (let at = from; at < to; at++) {
      const word = words.find((word) => folded.startsWith(word, at));
      if (!word) continue;
      parts.push(text.slice(from, at), make("mark", {}, text.slice(at, (from = at + word.length))));
      at = from - 1;
    }
    parts.push(text.slice(from, to), to < text.length ? " …" : "");
    return make(inProse ? "span" : "code", {}, ...parts);
  }

  function showResults() {
    const query = fold(search.input.value.normalize()).trim().replace(/\s+/g, " ");
    const words = query.split(" ");
    const hits = (query ? records : [])
      .map((record) => ({ record, score: score(record, query, words) }))
      .filter((hit) => hit.score !== null)
      .sort((a, b) => a.score - b.score);
    const links = hits.slice(0, 60).map(({ record }) => {
      const where = make("small", {}, `${KINDS[record.kind]} · ${record.context}`);
      return make("a", { href: record.url, role: "option" }, snippet(record, query, words), where);
    });
    search.results.replaceChildren(...links);
    select(0);
    const count = hits.length === 1 ? "1 result" : `${hits.length || "No"} results`;
    search.status.textContent = query ? (loading ? "Searching…" : count) : KEYS;
  }

  function select(index) {
    const links = [...search.results.children];
    search.selected = (index + links.length) % links.length;
    links.forEach((link, n) => (link.ariaSelected = String(n === search.selected)));
    links[search.selected]?.scrollIntoView({ block: "nearest" });
  }

  function openSearch() {
    hidePreview();
    if (!search) {
      const label = "Search prose, section names and identifiers";
      const input = make("input", { type: "search", placeholder: label, ariaLabel: label, spellcheck: false });
      const results = make("div", { className: "results", role: "listbox" });
      const status = make("p", { className: "status", role: "status" });
      const dialog = make("dialog", { ariaLabel: "Search" }, input, results, status);
      search = { dialog, input, results, status };
      input.addEventListener("input", showResults);
      input.addEventListener("keydown", (event) => {
        const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
        if (step) select(search.selected + step);
        else if (event.key === "Enter") results.children[search.selected]?.click();
        else if (event.key === "Escape") dialog.close();
        else return;
        event.preventDefault();
      });
      dialog.addEventListener("click", ({ target }) => (target === dialog || target.closest("a")) && dialog.close());
      document.body.append(dialog);
      loadRecords();
      showResults();
    }
    search.dialog.showModal();
    search.input.select();
  }

  const KEYS = "Keys:  / search  ·  j k next and previous section  ·  ← → turn the page  ·  t light or dark";

  const turn = (rel) => document.querySelector(`.turns [rel=${rel}]`)?.click();

  function step(forwards) {
    const rest = parseFloat(getComputedStyle(document.documentElement).scrollPaddingTop);
    const offset = (section) => section.getBoundingClientRect().top - rest;
    const sections = all("article > section");
    const atEnd = scrollY + innerHeight >= document.documentElement.scrollHeight - 1;
    const current = atEnd ? sections.indexOf(document.querySelector("section:target")) : -1;
    const target = forwards
      ? sections.find((it, n) => n > current && offset(it) > 2)
      : sections.findLast((it) => offset(it) < -2);
    if (target) location.replace(`#${target.id}`);
    else turn(forwards ? "next" : "prev");
  }

  function onKey(event) {
    if (event.ctrlKey || event.metaKey || event.altKey || event.target.closest?.("dialog")) return;
    const isArrow = event.key.startsWith("Arrow");
    if (isArrow && (event.shiftKey || event.target.closest?.(".code, .example, .display, table"))) return;
    const action = {
      "/": openSearch, "?": openSearch, t: switchTheme, Escape: hidePreview,
      j: () => step(true), k: () => step(false),
      ArrowRight: () => turn("next"), ArrowLeft: () => turn("prev"),
    }[event.key];
    if (action && event.key !== "Escape") event.preventDefault();
    action?.();
  }

  const root = document.documentElement;
  root.dataset.theme = stored("webware-theme") ?? "";

  function switchTheme() {
    const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
    root.dataset.theme = (root.dataset.theme || system) === "dark" ? "light" : "dark";
    stored("webware-theme", root.dataset.theme === system ? "" : root.dataset.theme);
  }

  function followInContents() {
    const sidebar = document.querySelector(".sidebar");
    const centre = () => {
      const current = sidebar.querySelector("[aria-current]");
      if (current?.offsetTop > sidebar.clientHeight / 2) sidebar.scrollTop = current.offsetTop - sidebar.clientHeight / 3;
    };
    centre();
    sidebar.addEventListener("toggle", centre);
    sidebar.addEventListener("click", ({ target }) => {
      if (target.closest("a") && sidebar.matches(":popover-open")) sidebar.hidePopover();
    });
    const links = all("a[href^='#']", sidebar);
    const top = (link) => document.getElementById(link.getAttribute("href").slice(1)).getBoundingClientRect().top;
    addEventListener("scroll", () => {
      const reading = links.findLast((link) => top(link) < innerHeight / 3);
      links.forEach((link) => link.classList.toggle("reading", link === reading));
    });
  }

  function forwardToSection() {
    const [, number] = location.hash.match(/^#s(\d+)$/) ?? [];
    if (!number || document.getElementById(`s${number}`)) return;
    const start = all(".overview .from").findLast((it) => Number(it.textContent) <= Number(number));
    if (start) location.replace(start.closest("a").href + location.hash);
  }

  async function awaitRebuild(build) {
    const ask = () => fetch("/.build").then((response) => response.text(), () => build);
    if (!document.hidden && (await ask()) !== build) location.reload();
    else setTimeout(awaitRebuild, 500, build);
  }

  addEventListener("DOMContentLoaded", () => {
    if (isLocal && location.search === COURIER && parent !== window) {
      return parent.postMessage(document.querySelector("main").outerHTML, "*");
    }
    document.querySelector(".bar").append(
      make("button", { className: "tool find", onclick: openSearch }, make("span", {}, "Search"), make("kbd", {}, "/")),
      make("button", { className: "tool", onclick: switchTheme, title: "Light or dark", ariaLabel: "Light or dark" }, "◐"),
    );
    addOpeners(document);
    followInContents();
    forwardToSection();
    addEventListener("hashchange", () => (hidePreview(), forwardToSection()));
    addEventListener("keydown", onKey);
    addEventListener("pointerover", (event) => {
      pointerY = event.clientY;
      if (event.pointerType !== "touch") attend(event.target);
    });
    addEventListener("focusin", ({ target }) => target.matches?.(":focus-visible") && attend(target));
    addEventListener("scroll", () => preview && hidePreview());
    const build = document.querySelector("[data-build]")?.dataset.build;
    if (build) awaitRebuild(build);
  });
})();
