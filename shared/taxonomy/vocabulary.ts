// The words around a data type's name that decide whether a field really holds it.
import type { OwnerKind } from './data-type.js';
import { wordSet } from './words.js';

/** Endings that say how a value is kept, and not what it is: `passwordHash`, `emailList`. */
export const FORM_ENDINGS = wordSet(`
  hash hashed digest encrypted enc cipher ciphertext crypt plain plaintext raw value val str string text list array set
  data info detail json blob byte lower lowercase normalized canonical masked input param one two three
  primary secondary home work enum cv`);

/** Endings that choose from a list: `gender_id`. They count only for `LISTED_TYPES`. */
export const LIST_ENDINGS = wordSet('id code type');
export const LISTED_TYPES = wordSet(
  'gender pronouns nationality marital_status religion ethnicity race caste blood_type sexual_orientation',
);

/** Endings that lead to a file. They count only for `FILE_TYPES`. */
export const FILE_ENDINGS = wordSet('url uri path file filename src link key bkey base');
export const FILE_TYPES = wordSet(
  'photo signature resume identity_document medical_image voice_recording video_recording',
);

/** First words of flags, counts and actions: `hasPassword`, `maxAge`, `sendEmail`. */
export const FLAG_OPENERS = wordSet(`
  is has have had can should must will use uses show hide display allow enable disable require need include exclude skip
  ignore force max min maximum minimum number count total send resend notify validate check accept receive with without
  non on by sort filter default dummy fake sample example test mock remember forgot change edit update delete remove
  regex pattern label error invalid missing duplicate supported available`);

/** Words that give a value to a machine, wherever they stand: `smtpPassword`, `ServerLogin`. */
export const MACHINES = wordSet(`
  smtp imap pop db database datasource jdbc sql mysql postgres postgresql pg mongo mongodb redis rabbit rabbitmq amqp kafka
  elastic elasticsearch ldap bind ftp sftp ssh ssl tls keystore truststore cert certificate proxy server host hostname
  node pod cluster instance container docker registry gateway broker schema readonly
  noreply bot webhook csrf xsrf aws azure gcp vault network subnet vm nic`);

/** Organizations and places. What is theirs is not personal: `supportEmail`, `Warehouse.phone`. */
export const ORGANIZATIONS = wordSet(`
  support system service company organization organisation org merchant store shop warehouse office branch station
  airport venue restaurant hotel site tenant team brand manufacturer country region zone`);

/** What an organization has just as a person does: `StoreAddress`. */
export const BELONGINGS = wordSet('address location contact account profile credential token');

/** What may stand before an ambiguous word without changing what it means: `homeAddress`, but not `roleName`. */
export const PLAIN_QUALIFIERS = wordSet(`
  m my the own new old current previous prior original primary secondary alternate alternative other main personal
  private public home work permanent preferred encrypted hashed raw plain masked normalized str s p billing shipping
  delivery`);

/** Endings of a type's name that say how it is used, and not what it stands for: `UserDto`, `customer_table`. */
export const OWNER_ENDINGS = wordSet(`
  dto vo bo po do entity model schema table tbl record row document doc bean pojo object obj struct class interface impl
  base data info information detail summary request req response res resp reply result payload input output form body
  param prop attribute field view resource vm representation serializer create update edit patch new list item ref v type`);

export const SETTINGS = wordSet('config configuration conf cfg setting option opt property env environment');

/** Types that do work or hold settings. Their fields are not records of people. */
export const WORKER_ENDINGS = wordSet(`
  ${[...SETTINGS].join(' ')} constant const flag service controller
  repository repo dao manager handler factory builder helper util mapper converter populator validator filter
  interceptor middleware listener adapter connector module facade exception error test spec mock stub
  resolver router mailer transport plugin discovery tripper api sdk strategy criteria label column permission`);

/** Nouns for each kind of owner. Each subject's words are `person` too. */
export const OWNER_NOUNS: Record<OwnerKind, ReadonlySet<string>> = {
  person: wordSet('person individual human profile owner holder citizen resident signup registration userinfo'),
  patient: wordSet('patient encounter'),
  address: wordSet('address addr billing shipping delivery'),
  card: wordSet('creditcard debitcard paymentcard bankcard cc'),
  bank: wordSet('bank bankaccount bankdetail sepa ach'),
  session: wordSet('session login signin visit audit event log activity attempt order comment vote click'),
  device: wordSet('device'),
};

/** People in one program and machines in another. They need a field that only a person has. */
export const DOUBTFUL_PERSONS = wordSet(
  'client consumer account profile owner holder member registration contact receiver sender driver seller agent lead candidate',
);
