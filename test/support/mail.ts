import { eventually, sharedStack } from '@hearth/platform/testing';
import { readMailbox, StackDirectory } from '@hearth/tools';

/** All that the shared stack has mailed to an address so far, oldest first. */
export const sentMail = (address: string) => readMailbox(new StackDirectory(sharedStack().dir), address);

/** Waits for a mail whose link is to this page, and resolves to the token in the latest. */
export const mailedToken = (address: string, page: string) =>
  eventually(async () => {
    const token = (await sentMail(address)).map(({ text }) => text.split(`${page}#`)[1]).findLast(Boolean);
    if (!token) throw new Error(`${address} has no mail with a link to ${page}`);
    return token;
  });
