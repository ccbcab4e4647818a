/** For a graph that is only looked at, and lets the page scroll past it. */
export const READ_ONLY = {
  nodesDraggable: false,
  nodesFocusable: false,
  edgesFocusable: false,
  elementsSelectable: false,
  zoomOnScroll: false,
  preventScrolling: false,
} as const;
