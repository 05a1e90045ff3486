/** How one broker's client libraries name a queue or topic. */
export interface QueueClient {
  /** The catalog's id, or none for an interface to several brokers. */
  broker?: string;
  /** The file must match it. */
  cue: RegExp;
  /** Methods, constructors and annotations, with the position of the name among their arguments. */
  takers: Record<string, number>;
  /** Keywords and record keys that hold the name, wherever they are passed. */
  keys: string[];
}

/** A word that every client's cue holds. */
export const BROKER_WORD = /kafka|sarama|amqp|rabbit|pika|bunny|lapin|sqs|nats|^jms$|^cloud$/i;

const first = (names: string): Record<string, number> => Object.fromEntries(names.split(' ').map((name) => [name, 0]));

export const QUEUE_CLIENTS: QueueClient[] = [
  {
    broker: 'kafka',
    cue: /[kK]afka|sarama/,
    takers: first(
      'KafkaListener ProducerRecord NewTopic send send_and_wait produce Produce ' +
        'ProduceAsync subscribe Subscribe SubscribeTopics ConsumePartition stream to EventPattern MessagePattern emit',
    ),
    keys: ['topic', 'topics', 'Topic'],
  },
  // Python's consumers take their topic, where Java's takes its settings.
  { broker: 'kafka', cue: /(?:from|import) (?:aio)?kafka/, takers: first('KafkaConsumer AIOKafkaConsumer'), keys: [] },
  {
    broker: 'rabbitmq',
    cue: /[aA]mqp|AMQP|[rR]abbit|pika|[bB]unny|lapin/,
    takers: {
      ...first(
        'RabbitListener convertAndSend convertSendAndReceive receiveAndConvert Queue TopicExchange DirectExchange ' +
          'FanoutExchange durable basicPublish basicConsume queueDeclare exchangeDeclare basic_publish basic_consume ' +
          'queue_declare exchange_declare declare_queue assertQueue assertExchange sendToQueue consume publish ' +
          'QueueDeclare QueueDeclareAsync ExchangeDeclare ExchangeDeclareAsync BasicPublish BasicConsume Publish Consume queue',
      ),
      PublishWithContext: 1,
    },
    keys: ['queues', 'queue', 'exchange'],
  },
  {
    broker: 'amazon-sqs',
    cue: /sqs|Sqs|SQS/,
    takers: first(
      'SqsListener queueUrl withQueueUrl queueName getQueueUrl sendMessage receiveMessage SendMessageRequest send',
    ),
    keys: ['QueueUrl', 'QueueName', 'queue_url', 'queue_name', 'queueNames'],
  },
  {
    broker: 'nats',
    cue: /\bnats\b|NATS|Nats/,
    takers: first(
      'publish Publish PublishAsync subscribe Subscribe SubscribeSync QueueSubscribe ChanSubscribe request Request',
    ),
    keys: ['subject', 'Subject', 'subjects', 'Subjects'],
  },
  {
    cue: /\.jms\b/,
    takers: first(
      'JmsListener convertAndSend receiveAndConvert send createQueue createTopic ActiveMQQueue ActiveMQTopic',
    ),
    keys: ['destination'],
  },
  { cue: /cloud\.stream\.function/, takers: first('send'), keys: [] },
];
