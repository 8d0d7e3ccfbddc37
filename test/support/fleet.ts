import type { Report } from "./model-stack";

export const numbers = (count: number) => Array.from({ length: count }, (_, index) => index);

/** The requests, with each batch as its parts. */
export const itemsOf = ({ requests }: Pick<Report, "requests">) =>
  requests.flatMap((request) => request.items ?? request);
