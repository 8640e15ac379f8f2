// Two repairs to the theme.

// On a phone the contents are a drawer, which a link within the page would leave open.
document.addEventListener("click", (event) => {
  event.target.closest("dialog a[href]")?.closest("dialog").close();
});

// Search cuts its excerpts from a page's source, with its buttons, its folded code and its TeX.
document.addEventListener("DOMContentLoaded", () => {
  const { htmlToText } = Search;
  Search.htmlToText = (html, anchor) => {
    const page = new DOMParser().parseFromString(html, "text/html");
    const unread = ".bd-header-article, .onlyprint, .tag_hide-input details";
    page.querySelectorAll(unread).forEach((part) => part.remove());
    for (const formula of page.querySelectorAll(".math")) {
      formula.textContent = formula.textContent.match(/^\\\(([^\\{}^_]*)\\\)$/)?.[1] ?? "…";
    }
    return htmlToText(page.body.innerHTML, anchor).replace(/\s+/g, " ");
  };
});
