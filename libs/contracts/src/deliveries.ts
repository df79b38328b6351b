/** A message on `deliveries`. */
export type DeliveryMessage = never;
