const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

const escaped = (text: string) => text.replace(/[&<>"']/g, (char) => ENTITIES[char] ?? '');

/** Both parts of a mail. Whatever was typed stays text, and the one link is our own. */
export function render(text: string, link: string | undefined): { text: string; html: string } {
  const paragraphs = text.split(/\n{2,}/).map((each) => `<p>${escaped(each).replaceAll('\n', '<br>')}</p>`);
  const button = link ? `<p><a href="${escaped(link)}">Open Hearth</a></p>` : '';
  return {
    text: link ? `${text}\n\n${link}` : text,
    html: `<div style="font: 15px/1.5 sans-serif; max-width: 36em">${paragraphs.join('')}${button}</div>`,
  };
}
