import { hostedStores, vendors, type Listing } from '../product.js';

/** A Google Cloud product, whose client libraries all take its short name. */
function cloud(name: string, service: string, more: Partial<Listing> = {}): Listing {
  const word = service.replaceAll('-', '');
  return {
    name,
    hosts: `${word}.googleapis.com`,
    npm: `@google-cloud/${service}`,
    go: `cloud.google.com/go/${word}`,
    maven: `com.google.cloud:google-cloud-${word} com.google.cloud:spring-cloud-gcp-starter-${word}`,
    java: `com.google.cloud.${word}`,
    pypi: `google-cloud-${service}`,
    python: `google.cloud.${word} google.cloud.${word}_v*`,
    gem: `google-cloud-${service.replaceAll('-', '_')}`,
    composer: `google/cloud-${service}`,
    php: `Google.Cloud.${word}`,
    nuget: `Google.Cloud.${word}.*`,
    ...more,
  };
}

/** A product reached through Google's general API clients. */
function api(name: string, service: string, more: Partial<Listing> = {}): Listing {
  return {
    name,
    hosts: `${service}.googleapis.com www.googleapis.com/${service} www.googleapis.com/upload/${service}`,
    npm: `@googleapis/${service} googleapis/${service}`,
    go: `google.golang.org/api/${service}`,
    maven: `com.google.apis:google-api-services-${service}`,
    java: `com.google.api.services.${service}`,
    python: `googleapiclient.${service}`,
    gem: `google-apis-${service}_*`,
    php: `Google.Service.${service}`,
    nuget: `Google.Apis.${service}.*`,
    ...more,
  };
}

export const GOOGLE = [
  ...hostedStores('object-storage', {
    'google-cloud-storage': cloud('Google Cloud Storage', 'storage', {
      hosts: 'storage.googleapis.com storage.cloud.google.com www.googleapis.com/storage',
      schemes: 'gs',
      variables: 'GCS_BUCKET GS_BUCKET',
      resources: 'google_storage_bucket',
    }),
    'firebase-storage': {
      name: 'Cloud Storage for Firebase',
      hosts: 'firebasestorage.googleapis.com',
      npm: 'firebase/storage firebase-admin/storage @react-native-firebase/storage',
      java: 'com.google.firebase.storage',
      swift: 'FirebaseStorage',
    },
  }),
  ...hostedStores('database', {
    bigquery: cloud('Google BigQuery', 'bigquery', {
      schemes: 'bigquery',
      variables: 'BIGQUERY',
      resources: 'google_bigquery_dataset',
    }),
    firestore: cloud('Google Cloud Firestore', 'firestore', {
      npm: '@google-cloud/firestore firebase/firestore firebase-admin/firestore @angular/fire/firestore @react-native-firebase/firestore',
      java: 'com.google.cloud.firestore com.google.firebase.firestore',
      python: 'google.cloud.firestore firebase_admin.firestore',
      swift: 'FirebaseFirestore',
      resources: 'google_firestore_database',
    }),
    'google-cloud-datastore': cloud('Google Cloud Datastore', 'datastore'),
    'google-cloud-spanner': cloud('Google Cloud Spanner', 'spanner', {
      schemes: 'cloudspanner',
      resources: 'google_spanner_instance',
    }),
    'google-cloud-bigtable': cloud('Google Cloud Bigtable', 'bigtable', { resources: 'google_bigtable_instance' }),
    'google-cloud-sql': {
      name: 'Google Cloud SQL',
      resources: 'google_sql_database_instance',
      npm: '@google-cloud/cloud-sql-connector',
      go: 'cloud.google.com/go/cloudsqlconn',
      maven: 'com.google.cloud.sql',
      pypi: 'cloud-sql-python-connector',
      python: 'google.cloud.sql',
    },
    alloydb: {
      name: 'Google AlloyDB',
      resources: 'google_alloydb_cluster',
      go: 'cloud.google.com/go/alloydbconn',
      pypi: 'langchain-google-alloydb-pg google-cloud-alloydb-connector',
    },
    'firebase-realtime-database': {
      name: 'Firebase Realtime Database',
      hosts: '*.firebasedatabase.app *.firebaseio.com',
      npm: 'firebase/database firebase-admin/database @react-native-firebase/database',
      java: 'com.google.firebase.database',
      swift: 'FirebaseDatabase',
    },
  }),
  ...hostedStores('queue', {
    'google-cloud-pubsub': cloud('Google Cloud Pub/Sub', 'pubsub', { resources: 'google_pubsub_topic' }),
    'google-cloud-tasks': cloud('Google Cloud Tasks', 'tasks', {
      hosts: 'cloudtasks.googleapis.com',
      go: 'cloud.google.com/go/cloudtasks',
    }),
  }),
  ...vendors('ai', {
    'google-gemini': {
      name: 'Google Gemini',
      hosts: 'generativelanguage.googleapis.com',
      variables: 'GEMINI_API GOOGLE_GENERATIVE_AI',
      npm: '@google/generative-ai @google/genai @ai-sdk/google @langchain/google-genai',
      go: 'github.com/google/generative-ai-go google.golang.org/genai',
      maven: 'com.google.genai',
      pypi: 'google-generativeai google-genai langchain-google-genai',
      python: 'google.generativeai google.genai',
    },
    'vertex-ai': cloud('Google Vertex AI', 'aiplatform', {
      hosts: '*aiplatform.googleapis.com',
      npm: '@google-cloud/vertexai @google-cloud/aiplatform @ai-sdk/google-vertex',
      python: 'vertexai google.cloud.aiplatform langchain_google_vertexai',
    }),
    'google-cloud-vision': cloud('Google Cloud Vision', 'vision'),
    'google-cloud-speech': cloud('Google Cloud Speech-to-Text', 'speech'),
    'google-cloud-text-to-speech': cloud('Google Cloud Text-to-Speech', 'text-to-speech'),
    'google-translate': cloud('Google Translate', 'translate', {
      hosts:
        'translation.googleapis.com translate.googleapis.com www.googleapis.com/language/translate translate.google.com/translate_a',
      gem: 'google-cloud-translate-v2 google-cloud-translate-v3',
    }),
    'google-cloud-natural-language': cloud('Google Cloud Natural Language', 'language'),
    'google-document-ai': cloud('Google Document AI', 'documentai'),
    dialogflow: cloud('Google Dialogflow', 'dialogflow'),
    'perspective-api': { name: 'Perspective API', hosts: 'commentanalyzer.googleapis.com' },
  }),
  ...vendors('monitoring', {
    'google-cloud-logging': cloud('Google Cloud Logging', 'logging', { npm: '@google-cloud/logging*' }),
    'google-cloud-monitoring': cloud('Google Cloud Monitoring', 'monitoring'),
    'google-cloud-trace': cloud('Google Cloud Trace', 'trace', {
      hosts: 'cloudtrace.googleapis.com',
      npm: '@google-cloud/trace-agent @google-cloud/opentelemetry-cloud-trace-exporter',
    }),
    'google-cloud-profiler': cloud('Google Cloud Profiler', 'profiler', { python: 'googlecloudprofiler' }),
    crashlytics: {
      name: 'Firebase Crashlytics',
      npm: '@react-native-firebase/crashlytics',
      maven: 'com.google.firebase:firebase-crashlytics*',
      java: 'com.google.firebase.crashlytics',
      swift: 'FirebaseCrashlytics',
    },
  }),
  ...vendors('security', {
    'google-secret-manager': cloud('Google Secret Manager', 'secret-manager'),
    'google-cloud-kms': cloud('Google Cloud KMS', 'kms', { hosts: 'cloudkms.googleapis.com' }),
    recaptcha: {
      name: 'Google reCAPTCHA',
      hosts:
        'google.com/recaptcha recaptcha.net/recaptcha www.gstatic.com/recaptcha recaptchaenterprise.googleapis.com',
      variables: 'RECAPTCHA GOOGLE_RECAPTCHA',
      npm: 'react-google-recaptcha* vue-recaptcha* ng-recaptcha @google-cloud/recaptcha-enterprise',
      pypi: 'django-recaptcha',
      gem: 'recaptcha',
      composer: 'google/recaptcha',
    },
    'google-safe-browsing': api('Google Safe Browsing', 'safebrowsing'),
  }),
  ...vendors('identity', {
    'google-sign-in': {
      name: 'Google Sign-In',
      hosts:
        'accounts.google.com oauth2.googleapis.com openidconnect.googleapis.com www.googleapis.com/oauth2 www.googleapis.com/userinfo www.googleapis.com/plus apis.google.com/js/platform.js',
      variables:
        'GOOGLE_CLIENT_ID GOOGLE_CLIENT_SECRET GOOGLE_OAUTH GOOGLE_OAUTH2 OAUTH_GOOGLE SPRING_SECURITY_OAUTH2_CLIENT_REGISTRATION_GOOGLE GOOGLE_APP_SECRET GOOGLE_OAUTH',
      npm: 'passport-google* next-auth/providers/google @auth/core/providers/google @react-oauth/google react-google-login @react-native-google-signin/google-signin',
      go: 'github.com/markbates/goth/providers/google',
      python:
        'allauth.socialaccount.providers.google social_core.backends.google google.oauth2.id_token google_auth_oauthlib',
      gem: 'omniauth-google*',
      composer: 'league/oauth2-google socialiteproviders/google league/oauth2-google',
      nuget: 'Microsoft.AspNetCore.Authentication.Google',
      swift: 'GoogleSignIn',
    },
    'firebase-authentication': {
      name: 'Firebase Authentication',
      hosts: 'identitytoolkit.googleapis.com securetoken.googleapis.com securetoken.google.com',
      npm: 'firebase/auth firebase-admin/auth @angular/fire/auth @react-native-firebase/auth',
      java: 'com.google.firebase.auth',
      python: 'firebase_admin.auth',
      swift: 'FirebaseAuth',
    },
  }),
  ...vendors('messaging', {
    'firebase-cloud-messaging': {
      name: 'Firebase Cloud Messaging',
      hosts: 'fcm.googleapis.com android.googleapis.com/gcm gcm-http.googleapis.com',
      variables: 'FCM',
      npm: 'firebase/messaging firebase-admin/messaging @react-native-firebase/messaging fcm-node node-gcm',
      go: 'firebase.google.com/go/messaging firebase.google.com/go/v4/messaging',
      maven: 'com.google.firebase:firebase-messaging*',
      java: 'com.google.firebase.messaging',
      pypi: 'pyfcm fcm-django',
      python: 'firebase_admin.messaging',
      gem: 'fcm',
      swift: 'FirebaseMessaging',
    },
    'google-chat': { name: 'Google Chat', hosts: 'chat.googleapis.com' },
  }),
  ...vendors('cloud', {
    firebase: {
      name: 'Firebase',
      hosts: 'www.gstatic.com/firebasejs',
      npm: 'firebase firebase-admin @react-native-firebase/app',
      go: 'firebase.google.com/go',
      maven: 'com.google.firebase',
      pypi: 'firebase-admin',
      composer: 'kreait/*',
      nuget: 'FirebaseAdmin',
      swift: 'Firebase FirebaseCore',
    },
    'google-compute-engine': api('Google Compute Engine', 'compute'),
  }),
  ...vendors('analytics', {
    'google-analytics': {
      name: 'Google Analytics',
      hosts:
        '*.google-analytics.com google-analytics.com/analytics.js google-analytics.com/ga.js googletagmanager.com/gtag analyticsdata.googleapis.com analyticsreporting.googleapis.com www.googleapis.com/analytics',
      variables: 'GOOGLE_ANALYTICS GA_TRACKING_ID GA_MEASUREMENT_ID',
      npm: 'react-ga react-ga4 universal-analytics vue-gtag vue-analytics firebase/analytics @google-analytics/* @react-native-firebase/analytics',
      java: 'com.google.firebase.analytics',
      swift: 'FirebaseAnalytics',
    },
    'google-tag-manager': {
      name: 'Google Tag Manager',
      hosts: 'www.googletagmanager.com',
      variables: 'GTM_ID GOOGLE_TAG_MANAGER',
      npm: 'react-gtm-module @gtm-support/*',
    },
    'google-search-console': api('Google Search Console', 'searchconsole'),
  }),
  ...vendors('advertising', {
    'google-ads': {
      name: 'Google Ads',
      hosts: 'googleads.googleapis.com *.googleadservices.com *.doubleclick.net',
      npm: 'google-ads-api',
      pypi: 'google-ads',
      python: 'google.ads',
    },
    'google-adsense': { name: 'Google AdSense', hosts: '*.googlesyndication.com' },
    admob: {
      name: 'Google AdMob',
      npm: 'react-native-google-mobile-ads',
      java: 'com.google.android.gms.ads',
      swift: 'GoogleMobileAds',
    },
  }),
  ...vendors('maps', {
    'google-maps': {
      name: 'Google Maps',
      hosts:
        'maps.googleapis.com places.googleapis.com routes.googleapis.com addressvalidation.googleapis.com maps.google.com/maps/api www.google.com/maps/embed www.googleapis.com/geolocation',
      variables: 'GOOGLE_MAPS GOOGLE_MAP GOOGLE_PLACES',
      npm: '@googlemaps/* @google/maps @react-google-maps/api google-map-react @vis.gl/react-google-maps @angular/google-maps',
      go: 'googlemaps.github.io/maps',
      maven: 'com.google.maps',
      java: 'com.google.android.gms.maps',
      pypi: 'googlemaps',
      swift: 'GoogleMaps',
    },
  }),
  ...vendors('business', {
    'google-drive': api('Google Drive', 'drive'),
    'google-sheets': api('Google Sheets', 'sheets', {
      npm: '@googleapis/sheets googleapis/sheets google-spreadsheet',
      pypi: 'gspread',
    }),
    'google-docs': api('Google Docs', 'docs'),
    'google-calendar': api('Google Calendar', 'calendar'),
    'google-contacts': api('Google Contacts', 'people'),
    'google-workspace-admin': api('Google Workspace Admin', 'admin'),
  }),
  ...vendors('email', {
    gmail: api('Gmail', 'gmail', {
      hosts: 'gmail.googleapis.com www.googleapis.com/gmail smtp.gmail.com imap.gmail.com smtp-relay.gmail.com',
    }),
  }),
  ...vendors('media', {
    youtube: api('YouTube', 'youtube', {
      hosts:
        'youtube.com youtube-nocookie.com youtube.googleapis.com www.googleapis.com/youtube youtube.com/iframe_api youtube.com/oembed',
      variables: 'YOUTUBE_API',
    }),
  }),
  ...vendors('payment', {
    'google-pay': { name: 'Google Pay', hosts: 'pay.google.com/gp/p', npm: '@google-pay/*' },
    'google-play': api('Google Play', 'androidpublisher', {
      java: 'com.google.api.services.androidpublisher com.android.billingclient',
    }),
  }),
  ...vendors('public-data', {
    'google-books': api('Google Books', 'books'),
    'google-custom-search': api('Google Programmable Search', 'customsearch'),
  }),
  ...vendors('cdn', {
    'google-fonts': { name: 'Google Fonts', hosts: 'fonts.googleapis.com fonts.gstatic.com' },
    'google-hosted-libraries': { name: 'Google Hosted Libraries', hosts: 'ajax.googleapis.com' },
    'google-charts': {
      name: 'Google Charts',
      hosts: 'chart.googleapis.com www.gstatic.com/charts www.google.com/jsapi',
    },
  }),
];
