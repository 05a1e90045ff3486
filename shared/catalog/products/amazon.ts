import { hostedStores, vendors, type Listing } from '../product.js';

/** Amazon's SDKs name each service in the same way, from its short names and its class names. */
function aws(name: string, services: string, classes: string, more: Partial<Listing> = {}): Listing {
  const each = (list: string, spell: (word: string) => string): string => list.split(' ').map(spell).join(' ');
  const joined = services.replaceAll('-', '');
  const derived = {
    hosts: each(services, (service) => `${service}.*.amazonaws.com`),
    npm: `${each(services, (service) => `@aws-sdk/client-${service}`)} ${each(`${joined} ${classes}`, (service) => `aws-sdk/clients/${service}`)}`,
    go: each(
      joined,
      (service) => `github.com/aws/aws-sdk-go/service/${service} github.com/aws/aws-sdk-go-v2/service/${service}`,
    ),
    maven: each(joined, (service) => `software.amazon.awssdk:${service} com.amazonaws:aws-java-sdk-${service}`),
    java: each(
      `${joined} ${classes}`,
      (service) => `software.amazon.awssdk.services.${service} com.amazonaws.services.${service}`,
    ),
    python: each(services, (service) => `boto3.${service}`),
    gem: each(joined, (service) => `aws-sdk-${service}`),
    ruby: each(classes, (service) => `Aws.${service}`),
    php: each(`${joined} ${classes}`, (service) => `Aws.${service} AsyncAws.${service}`),
    nuget: each(classes, (service) => `AWSSDK.${service}`),
    csharp: each(classes, (service) => `Amazon.${service}`),
    cargo: each(joined, (service) => `aws-sdk-${service}`),
  };
  const listing: Listing = { name, ...more, ...derived };
  for (const list of Object.keys(derived) as (keyof typeof derived)[]) {
    if (more[list]) listing[list] = `${derived[list]} ${more[list]}`;
  }
  return listing;
}

export const AMAZON = [
  ...hostedStores('object-storage', {
    'amazon-s3': aws('Amazon S3', 's3', 'S3', {
      hosts: 's3.amazonaws.com s3-*.amazonaws.com s3.dualstack.*.amazonaws.com',
      schemes: 's3 s3a',
      variables: 'S3_BUCKET S3_ACCESS S3_ENDPOINT AWS_S3 AWS_BUCKET AWS_STORAGE_BUCKET',
      resources: 'aws_s3_bucket',
      npm: '@aws-sdk/lib-storage @aws-sdk/s3-request-presigner multer-s3 @tus/s3-store',
      pypi: 's3fs',
      python: 'storages.backends.s3 storages.backends.s3boto3',
      composer: 'league/flysystem-aws-s3-v3 league/flysystem-async-aws-s3 async-aws/s3',
      gem: 'fog-aws',
      cargo: 'rust-s3 rust-s3',
      maven: 'io.awspring.cloud:spring-cloud-aws-starter-s3',
      go: 'github.com/rhnvrm/simples3',
    }),
  }),
  ...hostedStores('database', {
    'amazon-dynamodb': aws('Amazon DynamoDB', 'dynamodb', 'DynamoDB DynamoDBv2', {
      variables: 'DYNAMODB DYNAMO',
      resources: 'aws_dynamodb_table',
      npm: '@aws-sdk/lib-dynamodb dynamoose',
      pypi: 'pynamodb',
      gem: 'dynamoid',
    }),
    'amazon-rds': {
      name: 'Amazon RDS',
      hosts: '*.rds.amazonaws.com',
      resources: 'aws_db_instance aws_rds_cluster',
      npm: '@aws-sdk/client-rds-data',
      python: 'boto3.rds-data',
    },
    'amazon-redshift': aws('Amazon Redshift', 'redshift-data', 'RedshiftDataAPIService', {
      hosts: '*.redshift.amazonaws.com',
      schemes: 'redshift',
      variables: 'REDSHIFT',
      resources: 'aws_redshift_cluster',
      maven: 'com.amazon.redshift',
      pypi: 'redshift-connector',
    }),
    'amazon-athena': aws('Amazon Athena', 'athena', 'Athena', { schemes: 'awsathena', pypi: 'pyathena' }),
    'amazon-timestream': aws('Amazon Timestream', 'timestream-write timestream-query', 'TimestreamWrite'),
    'amazon-neptune': { name: 'Amazon Neptune', hosts: '*.neptune.amazonaws.com', resources: 'aws_neptune_cluster' },
  }),
  ...hostedStores('cache', {
    'amazon-elasticache': {
      name: 'Amazon ElastiCache',
      hosts: '*.cache.amazonaws.com',
      resources: 'aws_elasticache_cluster',
    },
  }),
  ...hostedStores('queue', {
    'amazon-sqs': aws('Amazon SQS', 'sqs', 'SQS', {
      schemes: 'sqs',
      variables: 'SQS AWS_SQS',
      resources: 'aws_sqs_queue',
      npm: 'sqs-consumer sqs-producer',
      gem: 'shoryuken',
      maven: 'io.awspring.cloud:spring-cloud-aws-starter-sqs',
      java: 'io.awspring.cloud.sqs',
    }),
    'amazon-kinesis': aws('Amazon Kinesis', 'kinesis firehose', 'Kinesis KinesisFirehose', {
      resources: 'aws_kinesis_*',
    }),
    'amazon-eventbridge': aws('Amazon EventBridge', 'eventbridge events', 'EventBridge', {
      resources: 'aws_cloudwatch_event_bus',
    }),
  }),
  ...vendors('email', {
    'amazon-ses': aws('Amazon SES', 'ses sesv2', 'SES SimpleEmail SimpleEmailV2', {
      hosts: 'email.*.amazonaws.com email-smtp.*.amazonaws.com',
      variables: 'AWS_SES SES_REGION SES_ACCESS',
      resources: 'aws_ses_domain_identity',
      pypi: 'django-ses',
      composer: 'symfony/amazon-mailer',
    }),
  }),
  ...vendors('messaging', {
    'amazon-sns': aws('Amazon SNS', 'sns', 'SNS SimpleNotificationService', {
      variables: 'SNS_TOPIC AWS_SNS',
      resources: 'aws_sns_topic',
    }),
    'amazon-pinpoint': aws('Amazon Pinpoint', 'pinpoint', 'Pinpoint'),
  }),
  ...vendors('identity', {
    'amazon-cognito': aws(
      'Amazon Cognito',
      'cognito-idp cognito-identity cognito-identity-provider',
      'CognitoIdentityProvider CognitoIdentityServiceProvider',
      {
        hosts: '*.amazoncognito.com',
        variables: 'COGNITO AWS_COGNITO',
        resources: 'aws_cognito_user_pool',
        npm: 'amazon-cognito-identity-js aws-jwt-verify',
      },
    ),
    'login-with-amazon': {
      name: 'Login with Amazon',
      hosts: 'api.amazon.com www.amazon.com/ap/oa',
      npm: 'passport-amazon',
    },
  }),
  ...vendors('security', {
    'aws-kms': aws('AWS KMS', 'kms', 'KMS KeyManagementService'),
    'aws-secrets-manager': aws('AWS Secrets Manager', 'secretsmanager secrets-manager', 'SecretsManager'),
  }),
  ...vendors('ai', {
    'amazon-bedrock': aws('Amazon Bedrock', 'bedrock-runtime bedrock', 'BedrockRuntime', {
      npm: '@ai-sdk/amazon-bedrock @langchain/aws @anthropic-ai/bedrock-sdk',
      pypi: 'langchain-aws',
    }),
    'amazon-sagemaker': aws('Amazon SageMaker', 'sagemaker-runtime sagemaker', 'SageMakerRuntime', {
      pypi: 'sagemaker',
    }),
    'amazon-rekognition': aws('Amazon Rekognition', 'rekognition', 'Rekognition'),
    'amazon-textract': aws('Amazon Textract', 'textract', 'Textract'),
    'amazon-comprehend': aws('Amazon Comprehend', 'comprehend', 'Comprehend'),
    'amazon-transcribe': aws('Amazon Transcribe', 'transcribe', 'TranscribeService'),
    'amazon-translate': aws('Amazon Translate', 'translate', 'Translate'),
    'amazon-polly': aws('Amazon Polly', 'polly', 'Polly'),
  }),
  ...vendors('monitoring', {
    'amazon-cloudwatch': aws('Amazon CloudWatch', 'cloudwatch cloudwatch-logs logs', 'CloudWatch CloudWatchLogs', {
      npm: 'winston-cloudwatch',
      pypi: 'watchtower',
      maven: 'io.micrometer:micrometer-registry-cloudwatch*',
    }),
    'aws-x-ray': aws('AWS X-Ray', 'xray', 'XRay', {
      npm: 'aws-xray-sdk*',
      pypi: 'aws-xray-sdk',
      go: 'github.com/aws/aws-xray-sdk-go',
    }),
  }),
  ...vendors('cloud', {
    'aws-lambda': aws('AWS Lambda', 'lambda', 'Lambda', { hosts: '*.lambda-url.*.on.aws' }),
    'aws-step-functions': aws('AWS Step Functions', 'sfn stepfunctions', 'StepFunctions'),
    'aws-systems-manager': aws('AWS Systems Manager', 'ssm', 'SSM SimpleSystemsManagement'),
    'amazon-ec2': aws('Amazon EC2', 'ec2', 'EC2'),
    'amazon-ecs': aws('Amazon ECS', 'ecs', 'ECS'),
    'amazon-lightsail': aws('Amazon Lightsail', 'lightsail', 'Lightsail'),
    'amazon-route-53': aws('Amazon Route 53', 'route53 route-53', 'Route53'),
    'aws-iot': aws('AWS IoT', 'iot iot-data iot-data-plane', 'IotData'),
    'amazon-api-gateway': { name: 'Amazon API Gateway', hosts: '*.execute-api.*.amazonaws.com' },
    'aws-appsync': { name: 'AWS AppSync', hosts: '*.appsync-api.*.amazonaws.com', npm: 'aws-appsync' },
    'aws-amplify': { name: 'AWS Amplify', npm: 'aws-amplify @aws-amplify/*' },
  }),
  ...vendors('cdn', {
    'amazon-cloudfront': aws('Amazon CloudFront', 'cloudfront', 'CloudFront', {
      hosts: 'cloudfront.net',
      npm: '@aws-sdk/cloudfront-signer',
    }),
  }),
  ...vendors('media', { 'aws-mediaconvert': aws('AWS Elemental MediaConvert', 'mediaconvert', 'MediaConvert') }),
];
