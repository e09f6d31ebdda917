// Builds and changes elements, always from text and never from markup.

export const byId = (id) => document.getElementById(id);

/** An element with children, which may be strings. */
export function make(tag, className, ...children) {
  const element = Object.assign(document.createElement(tag), className && { className });
  element.append(...children);
  return element;
}

export function write(id, text) {
  // Writing the same text again would undo a selection, and make a screen reader repeat it.
  if (byId(id).textContent !== text) {
    byId(id).textContent = text;
  }
}

/** Replaces only those children that differ, for the same reason. */
export function fill(id, children) {
  const parent = byId(id);
  children.forEach((child, i) => {
    const old = parent.children[i];
    if (!old) {
      parent.append(child);
    } else if (!old.isEqualNode(child)) {
      old.replaceWith(child);
    }
  });
  [...parent.children].slice(children.length).forEach((child) => child.remove());
}

/** A term and its value, for a description list. */
export const figure = (term, value, className) => make("div", className, make("dt", "", term), make("dd", "", value));
