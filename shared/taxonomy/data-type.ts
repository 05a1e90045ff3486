// The ids here go on the wire and into stored data: add to them, never rename or remove one.

/** `special` is GDPR Article 9. `health` falls under it too; `criminal` is Article 10. */
export const SENSITIVITIES = [
  'personal',
  'confidential',
  'payment',
  'credential',
  'health',
  'special',
  'criminal',
] as const;

export type Sensitivity = (typeof SENSITIVITIES)[number];

/** Each category, with the sensitivity of its types. */
export const CATEGORIES = {
  identity: 'personal',
  contact: 'personal',
  demographic: 'personal',
  family: 'personal',
  physical: 'personal',
  location: 'personal',
  device: 'personal',
  behavior: 'personal',
  communication: 'confidential',
  employment: 'personal',
  education: 'personal',
  property: 'personal',
  government_id: 'confidential',
  financial: 'confidential',
  payment: 'payment',
  credential: 'credential',
  health: 'health',
  biometric: 'special',
  belief: 'special',
  origin: 'special',
  sexuality: 'special',
  criminal: 'criminal',
  other: 'personal',
} as const satisfies Record<string, Sensitivity>;

export type DataCategory = keyof typeof CATEGORIES;

/** The kinds of owner that give an ambiguous word its meaning: `number` on a card, `city` on an address. */
export type OwnerKind = 'person' | 'patient' | 'address' | 'card' | 'bank' | 'session' | 'device';

export interface DataType {
  id: string;
  name: string;
  category: DataCategory;
  sensitivity: Sensitivity;
  /** Field names that mean this type wherever they stand, in any naming convention. */
  words: string[];
  /** Field names that mean it only on an owner of that kind. */
  ownedWords: Partial<Record<OwnerKind, string[]>>;
}

/** Whose data it can be, with the words that code uses for them. */
export const SUBJECTS = {
  user: [
    'user',
    'member',
    'subscriber',
    'player',
    'visitor',
    'author',
    'commenter',
    'invitee',
    'follower',
    'friend',
    'admin',
    'administrator',
    'moderator',
  ],
  customer: [
    'customer',
    'buyer',
    'shopper',
    'purchaser',
    'consumer',
    'payer',
    'cardholder',
    'borrower',
    'policyholder',
    'guarantor',
    'beneficiary',
    'payee',
  ],
  employee: [
    'employee',
    'staff',
    'teacher',
    'instructor',
    'doctor',
    'physician',
    'nurse',
    'practitioner',
    'vet',
    'courier',
    'contractor',
    'volunteer',
  ],
  patient: ['patient'],
  student: ['student', 'pupil', 'learner'],
  applicant: ['applicant', 'jobseeker'],
  traveler: ['passenger', 'traveler', 'traveller', 'guest', 'rider'],
  contact: ['contact', 'recipient', 'attendee', 'participant', 'signer', 'prospect'],
  donor: ['donor'],
  child: ['kid', 'infant'],
  relative: ['spouse', 'guardian', 'dependant', 'kin'],
} as const;

export type Subject = keyof typeof SUBJECTS;
