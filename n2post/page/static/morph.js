// Turn the page into new HTML in place, so that the focus and half-typed text survive.

const isSame = (old, fresh) => old.nodeName === fresh.nodeName && old.id === fresh.id;

function copyAttributes(old, fresh) {
  for (const { name } of [...old.attributes]) {
    if (name !== "open" && !fresh.hasAttribute(name)) old.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
}

function morphChildren(parent, model) {
  let cursor = parent.firstChild;
  for (const fresh of [...model.childNodes]) {
    let old = cursor;
    while (fresh.id && old && !isSame(old, fresh)) old = old.nextSibling;
    if (!old || !isSame(old, fresh)) {
      parent.insertBefore(fresh, cursor);
      continue;
    }
    // What stands before it goes, since a node that is moved would lose the focus.
    while (cursor !== old) cursor = removed(cursor);
    cursor = old.nextSibling;
    if (old.nodeType !== Node.ELEMENT_NODE) old.nodeValue = fresh.nodeValue;
    else {
      copyAttributes(old, fresh);
      morphChildren(old, fresh);
    }
  }
  while (cursor) cursor = removed(cursor);
}

function removed(node) {
  const next = node.nextSibling;
  node.remove();
  return next;
}

export function morph(root, html) {
  const model = document.createElement("template");
  model.innerHTML = html;
  const focused = document.activeElement;
  morphChildren(root, model.content);
  if (focused.id && !focused.isConnected) document.getElementById(focused.id)?.focus();
  for (const field of root.querySelectorAll("[data-value]")) {
    if (!field.sending && !field.isTyped && field.value !== field.dataset.value) {
      const isSelected = field === focused && field.selectionStart === 0 && field.selectionEnd > 0;
      field.value = field.dataset.value;
      if (isSelected) field.select();
    }
  }
}

addEventListener("input", ({ target }) => (target.isTyped = true));
for (const name of ["change", "focusout"]) addEventListener(name, ({ target }) => (target.isTyped = false));
