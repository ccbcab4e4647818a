/** For a graph that is only looked at, and lets the page scroll past it. */
export const READ_ONLY = {
  nodesDraggable: false,
  nodesFocusable: false,
  edgesFocusable: false,
  elementsSelectable: false,
  zoomOnScroll: false,
  preventScrolling: false,
} as const;

/** A node's size. Unless it counts as measured, React Flow drops the node's edges whenever the node is rendered anew. */
export const sized = (size: { readonly width: number; readonly height: number }) => ({ ...size, measured: size });
