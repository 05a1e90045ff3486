module bookshop/payments

go 1.24

require github.com/stripe/stripe-go/v81 v81.3.0
