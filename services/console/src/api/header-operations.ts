/** Every page's header calls these, so their schemas are a small chunk of their own, apart from their cores'. */
export const HEADER_OPERATIONS: ReadonlySet<string> = new Set(['GET /fw/my-approvals']);
