import { FileText } from 'lucide-react';
import { type Area, picker, view } from '../../area.ts';

const documents = () => import('./documents.tsx');

export const area: Area = {
  label: 'Documents',
  icon: FileText,
  order: 70,
  pages: [
    { path: '/pf/documents', label: 'Documents', permission: 'pf.documents.read', view: view(documents, 'Documents') },
    {
      path: '/pf/documents/:id',
      label: 'Document Details',
      permission: 'pf.documents.read',
      view: view(documents, 'Document'),
    },
    {
      path: '/pf/letterheads',
      label: 'Letterheads',
      permission: 'pf.letterheads.view',
      view: view(() => import('./letterheads.tsx'), 'Letterheads'),
    },
  ],
  pickers: {
    document_id: picker('GET /pf/documents', 'document_id', ({ title }) => title ?? 'Erased document'),
    letterhead_id: picker('GET /pf/letterheads', 'letterhead_id', ({ name }) => name),
  },
};
