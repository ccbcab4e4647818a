export const grades = ['low', 'medium', 'high', 'critical'] as const;
export type Grade = (typeof grades)[number];

export const isSerious = (grade: string) => grade === 'high' || grade === 'critical';
