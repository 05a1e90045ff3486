package main

import (
	"encoding/json"
	"log"
	"net/http"
	"os"

	"github.com/stripe/stripe-go/v81"
	"github.com/stripe/stripe-go/v81/paymentintent"
	"github.com/stripe/stripe-go/v81/paymentmethod"
)

type Charge struct {
	CardNumber string `json:"cardNumber"`
	Email      string `json:"email"`
	Cents      int64  `json:"cents"`
}

func createCharge(w http.ResponseWriter, r *http.Request) {
	var charge Charge
	if err := json.NewDecoder(r.Body).Decode(&charge); err != nil {
		http.Error(w, "bad request", http.StatusBadRequest)
		return
	}
	method, err := paymentmethod.New(&stripe.PaymentMethodParams{
		Card: &stripe.PaymentMethodCardParams{Number: stripe.String(charge.CardNumber)},
	})
	if err == nil {
		_, err = paymentintent.New(&stripe.PaymentIntentParams{
			Amount:        stripe.Int64(charge.Cents),
			PaymentMethod: stripe.String(method.ID),
			ReceiptEmail:  stripe.String(charge.Email),
		})
	}
	if err != nil {
		log.Printf("card %s was declined", charge.CardNumber)
		http.Error(w, "declined", http.StatusPaymentRequired)
	}
}

func main() {
	stripe.Key = os.Getenv("STRIPE_SECRET_KEY")
	http.HandleFunc("POST /charges", createCharge)
	log.Fatal(http.ListenAndServe(":8080", nil))
}
