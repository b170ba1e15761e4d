// Runs in a page that holds each report in a frame, and writes down what the browser shows of them.
function inspect(frame) {
  const page = frame.contentDocument;
  const all = (selector) => [...page.querySelectorAll(selector)];
  const style = (element) => frame.contentWindow.getComputedStyle(element);
  const isShown = (element) =>
    element.checkVisibility() && element.getBoundingClientRect().height > 0;
  const shown = (selector) => all(selector).filter(isShown);
  const colour = (element) => style(element).backgroundColor;
  const firstLines = (picture, selector) =>
    [...picture.querySelectorAll(selector)].map((node) => node.querySelector("text")?.textContent);
  const packetSide = (column) => ({
    digits: shown(`.packet td:nth-child(${column}) code`).map((digit) => ({
      text: digit.innerText,
      colour: colour(digit),
    })),
    fields: shown(`.packet td:nth-child(${column}) span`).map((field) => ({
      text: field.innerText,
      underlined: style(field).textDecorationLine === "underline",
    })),
  });

  const seen = {
    title: page.title,
    text: page.body.innerText,
    headline: shown("h1")[0].innerText,
    colour: colour(page.getElementById("verdict")),
    sections: Object.fromEntries(shown("[id]:not(svg *)").map((part) => [part.id, part.innerText])),
    tags: [...new Set(all("*").map((element) => element.localName))],
    attributes: [...new Set(all("*").flatMap((element) => element.getAttributeNames()))],
    loaded: frame.contentWindow.performance.getEntriesByType("resource").map((entry) => entry.name),
    overflows: page.documentElement.scrollWidth > page.documentElement.clientWidth,
    pictures: shown("svg").map((picture) => ({
      lines: [...picture.querySelectorAll("text")].map((line) => line.textContent),
      path: firstLines(picture, ".node.path"),
      redArrows: [...picture.querySelectorAll(".edge path")].filter(
        (arrow) => style(arrow).stroke === "rgb(179, 38, 30)").length,
    })),
    packet: { left: packetSide(2), right: packetSide(3) },
    rows: shown(".index tbody tr").map((row) => ({
      text: row.innerText,
      colour: colour(row),
      link: decodeURIComponent(new URL(row.querySelector("a").href).pathname),
    })),
  };
  all("details").forEach((details) => { details.open = true; });
  seen.unfolded = page.body.innerText;
  return seen;
}

window.onload = () => {
  const json = JSON.stringify([...document.querySelectorAll("iframe")].map(inspect));
  const escape = (c) => "\\u" + c.charCodeAt(0).toString(16).padStart(4, "0");
  document.body.textContent = json.replace(/[<>&\u0080-\uffff]/g, escape);
};
