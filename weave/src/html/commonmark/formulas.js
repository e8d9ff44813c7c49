// Tangled from web/weave/html/commonmark.web.
for (const code of document.querySelectorAll("main code")) {
  const html = formulas.get(code.textContent.replace(/\s/g, ""));
  const [before, after] = [code.previousSibling, code.nextSibling];
  if (html && code.classList.contains("language-math")) {
    code.parentNode.outerHTML = `<p style="text-align: center; overflow: auto hidden">${html}</p>`;
  } else if (html && before?.data?.endsWith("$") && after?.data?.startsWith("$")) {
    [before.data, after.data] = [before.data.slice(0, -1), after.data.slice(1)];
    code.outerHTML = html;
  }
}
for (const [name, side] of [["overline", "borderTop"], ["underline", "borderBottom"]]) {
  for (const row of document.querySelectorAll(`math .${name}`)) row.style[side] = "1px solid";
}
