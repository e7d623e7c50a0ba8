// The buttons that save a picture and copy a table.

function download(name, blob) {
  const href = URL.createObjectURL(blob);
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

// svgText leaves out the characters that XML forbids.
const svgText = picture => new XMLSerializer().serializeToString(picture).replace(/[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff\p{Cs}]/gu, " ");

async function pngOf(picture) {
  const image = new Image(), scale = 2;
  await new Promise((onload, onerror) => // decode() would wait for the page to be drawn
    Object.assign(image, { onload, onerror, src: `data:image/svg+xml,${encodeURIComponent(svgText(picture))}` }));
  const canvas = html("canvas", { width: scale * image.width, height: scale * image.height });
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  const bytes = atob(canvas.toDataURL().split(",")[1]); // toBlob waits for the page to be idle
  return new Blob([Uint8Array.from(bytes, byte => byte.charCodeAt(0))], { type: "image/png" });
}

// copyTable puts rows on the clipboard as HTML for documents and slides, and with tabs for spreadsheets.
async function copyTable(rows) {
  const formula = /^(?!-[\d.,]+%?$)(?=["\s]*[-=+@＝＋－＠])/, longID = /^\d{16,}$/; // a spreadsheet would run the one and round the other
  const cells = rows.map(row => row.map(value => String(value ?? "").replace(/\s+/g, " ").trim().replace(formula, "'")));
  const table = html("table", {}, cells.map((row, i) =>
    html("tr", {}, row.map(text => html(i ? "td" : "th", { style: longID.test(text) && "mso-number-format:'\\@'" }, text)))));
  const forms = {
    "text/html": `<meta charset="utf-8">${table.outerHTML}`,
    "text/plain": cells.map(row => `${row.map(text => (text.startsWith('"') ? `"${text.replaceAll('"', '""')}"` : text)).join("\t")}\n`).join(""),
  };
  let copied = false;
  function offer(event) {
    for (const [type, text] of Object.entries(forms)) event.clipboardData.setData(type, text);
    event.preventDefault();
    copied = true;
  }
  addEventListener("copy", offer);
  document.execCommand("copy"); // needs no permission, and works in a frame
  removeEventListener("copy", offer);
  if (!copied) await navigator.clipboard.write([new ClipboardItem(Object.fromEntries(Object.entries(forms).map(([type, text]) => [type, new Blob([text], { type })])))]);
}

function copyButton(table, text, about) {
  const rest = text || "Copy table", button = html("button", {
    class: "plain copy", "aria-live": "polite", title: about && `Copy as a table: ${about}`,
    async onclick() {
      button.textContent = await copyTable(table()).then(() => "Copied", () => "The browser refused");
      setTimeout(() => (button.textContent = rest), 2000);
    },
  }, rest);
  return button;
}

// tools are the buttons of a figure. It has a title and a subtitle, and functions that return its drawing and its table.
function tools(figure) {
  const about = `${figure.title}: ${figure.subtitle}`, name = [...about.toLowerCase().replace(/[^\p{L}\p{M}\p{N}]+/gu, "-")].slice(0, 70).join("").replace(/^-|-$/g, "");
  const saver = (ending, blobOf) => html("button", {
    class: `plain ${ending}`, title: `Save as ${ending.toUpperCase()}: ${about}`,
    onclick: async () => download(`${name}.${ending}`, await blobOf(framed(figure, figure.drawing()))),
  }, ending.toUpperCase());
  return html("div", { class: "tools" },
    saver("svg", picture => new Blob([svgText(picture)], { type: "image/svg+xml" })), saver("png", pngOf),
    figure.table && copyButton(figure.table, null, about));
}

// barTools are those of a list of bars, as barDrawing takes them. The columns name the rows and their values.
const barTools = (title, subtitle, columns, rows, options = {}) => tools({
  title, subtitle, drawing: () => barDrawing(rows(), options),
  table(all = rows()) {
    const ends = all.some(row => row.ends);
    return [[...columns, ...(ends ? ["Low (95%)", "High (95%)"] : [])], ...all.map(row => [row.name, row.cell ?? row.text, ...(row.more ?? []), ...(row.ends?.map(row.format ?? percentCell) ?? [])])];
  },
});

// percentCell is a share as a spreadsheet reads it.
const percentCell = share => `${(100 * share).toFixed(2)}%`;

