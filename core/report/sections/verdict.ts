import type { Summary } from '../../flow/summary.ts';
import { standingVerdict, wordVerdict } from '../../project/index.ts';
import { paragraph, timeText } from '../blocks.ts';
import type { Tone } from '../document.ts';
import { type Author, authorName, authorReader, redactAuthor } from '../people.ts';
import { pick, type SectionDefinition } from '../section.ts';

interface Verdict {
  run: number;
  kind: Summary['kind'];
  storedAt: string;
  status: Summary['verdict'] | 'waived';
  tone: Tone;
  headline: string;
  detail: string;
  caveats: string[];
  signature: Author | null;
}

const statusOf = (standing: Summary['verdict'], waivers: number) =>
  waivers > 0 && standing !== 'risky' ? 'waived' : standing;

export const verdict: SectionDefinition<Verdict> = {
  title: 'Verdict',
  read: ({ run: { id, storedAt, summary }, review }) => ({
    run: id,
    kind: summary.kind,
    storedAt,
    status: statusOf(standingVerdict(summary, review), review.waivers.length),
    ...pick(wordVerdict(summary, review), ['tone', 'headline', 'detail', 'caveats']),
    signature: review.signature ? authorReader(review)(review.signature) : null,
  }),
  // The wording of a verdict holds numbers, and no names.
  redact: (data) => ({
    ...pick(data, ['run', 'kind', 'storedAt', 'status', 'tone', 'headline', 'detail', 'caveats']),
    signature: data.signature && redactAuthor(data.signature),
  }),
  present: ({ tone, headline, detail, caveats, signature }) => [
    { kind: 'banner', tone, text: headline, caveats },
    paragraph(detail),
    paragraph(
      signature ? `Signed by ${authorName(signature)} on ${timeText(signature.at)}.` : 'This run has not been signed.',
    ),
  ],
};
