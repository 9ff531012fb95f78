/** How a run was carried out, as JSON. It is apart from the summary, which is the same however that was. */
export const executions = `
ALTER TABLE runs ADD COLUMN execution TEXT;
`;
