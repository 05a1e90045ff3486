require "bunny"
require "json"
require "sendgrid-ruby"
require "twilio-ruby"

def send_receipt(email)
  sendgrid = SendGrid::API.new(api_key: ENV.fetch("SENDGRID_API_KEY"))
  body = { personalizations: [{ to: [{ email: email }] }], template_id: "receipt" }
  sendgrid.client.mail._("send").post(request_body: body)
end

def send_text(phone_number)
  twilio = Twilio::REST::Client.new(ENV.fetch("TWILIO_ACCOUNT_SID"), ENV.fetch("TWILIO_AUTH_TOKEN"))
  twilio.messages.create(to: phone_number, body: "Your books are on their way.")
end

channel = Bunny.new(ENV.fetch("AMQP_URL")).start.create_channel
channel.queue("order-placed").subscribe(block: true) do |_delivery, _properties, payload|
  contact = JSON.parse(payload)
  send_receipt(contact["email"])
  send_text(contact["phoneNumber"])
end
