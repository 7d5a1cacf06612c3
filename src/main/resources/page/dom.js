/** Builds the page from nodes, never from markup, so that a name from a feed or a file stays text. */
const Dom = (() => {
  /** el('a.chip', {href}, 'text', node, [more]): the attributes are optional, and empty children are dropped. */
  function el(selector, ...parts) {
    const [tag, ...classes] = selector.split('.');
    const node = document.createElement(tag);
    node.classList.add(...classes);
    const attributes = parts[0]?.constructor === Object ? parts.shift() : {};
    for (const [name, value] of Object.entries(attributes)) {
      if (value != null && value !== false) node.setAttribute(name, value);
    }
    node.append(...parts.flat(Infinity).filter(part => part != null && part !== false));
    return node;
  }

  /** Sets a node's children unless they are the same already, which spares the reader's selection and scrolling. */
  function fill(node, ...children) {
    const fresh = [...el('div', null, children).childNodes];
    const old = node.childNodes;
    if (fresh.length !== old.length || fresh.some((child, i) => !child.isEqualNode(old[i]))) {
      node.replaceChildren(...fresh);
    }
  }

  /** Takes columns of {head, cell(row), number, hint}, and marks the rows for which chosen(row) holds. */
  function table(columns, rows, chosen = () => false) {
    const align = column => (column.number ? '.number' : '');
    return el('table',
      el('thead', el('tr', columns.map(column => el('th' + align(column), {title: column.hint}, column.head)))),
      el('tbody', rows.map(row => el(chosen(row) ? 'tr.chosen' : 'tr',
        columns.map(column => el('td' + align(column), null, column.cell(row)))))));
  }

  const byId = id => document.getElementById(id);

  return {el, fill, table, byId, data: () => JSON.parse(byId('data').textContent)};
})();
