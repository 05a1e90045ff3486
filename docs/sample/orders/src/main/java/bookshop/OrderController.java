package bookshop;

import java.util.Map;
import org.springframework.amqp.rabbit.core.RabbitTemplate;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestTemplate;

@RestController
@RequestMapping("/orders")
public class OrderController {
  record Checkout(String accountId, String cardNumber, String shippingAddress, long totalCents) {}

  record Contact(String email, String phoneNumber) {}

  private final RestTemplate restTemplate = new RestTemplate();
  @Autowired private OrderRepository orderRepository;
  @Autowired private RabbitTemplate rabbitTemplate;

  @Value("${accounts.url}")
  private String accountsUrl;

  @Value("${payments.url}")
  private String paymentsUrl;

  @PostMapping
  public Long place(@RequestBody Checkout checkout) {
    Contact contact = restTemplate.getForObject(accountsUrl + "/accounts/" + checkout.accountId(), Contact.class);
    var charge = Map.of("cardNumber", checkout.cardNumber(), "email", contact.email(), "cents", checkout.totalCents());
    restTemplate.postForObject(paymentsUrl + "/charges", charge, Void.class);

    CustomerOrder order = new CustomerOrder();
    order.customerEmail = contact.email();
    order.shippingAddress = checkout.shippingAddress();
    order.totalCents = checkout.totalCents();
    orderRepository.save(order);
    rabbitTemplate.convertAndSend("order-placed", contact);
    return order.id;
  }
}
