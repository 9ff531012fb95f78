/** The flip-flop that masks an endpoint's whole chain, where one does. */
export const chainMasks = `
ALTER TABLE paths ADD COLUMN chainMask TEXT;
`;
