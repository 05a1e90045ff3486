package bookshop;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;

@Entity
public class CustomerOrder {
  @Id @GeneratedValue public Long id;
  public String customerEmail;
  public String shippingAddress;
  public long totalCents;
}
