// A chunk of its own, as it brings a regular expression engine that only a customised entity needs.
export { evaluate } from '@hearth/contracts/forms';
