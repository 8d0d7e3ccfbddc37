type OAuthError =
  | `invalid_${"request" | "client" | "grant" | "scope"}`
  | `authorization_${"pending" | "declined"}`
  | "unauthorized_client"
  | "bad_verification_code"
  | "expired_token";

/** A refusal by the token endpoint. */
export class SignInError extends Error {
  constructor(
    readonly error: OAuthError,
    readonly number: number,
    description: string,
  ) {
    super(`AADSTS${number}: ${description}`);
  }

  get status(): number {
    return this.error === "invalid_client" ? 401 : 400;
  }
}

export function missingParameter(name: string): SignInError {
  return new SignInError(
    "invalid_request",
    900144,
    `The request body must contain the following parameter: '${name}'.`,
  );
}

export function required(form: URLSearchParams, name: string): string {
  const value = form.get(name);
  if (!value) throw missingParameter(name);
  return value;
}

export function invalidClient(number: number, description: string): SignInError {
  return new SignInError("invalid_client", number, description);
}

export function unknownApplication(appId: string): SignInError {
  const message = `Application with identifier '${appId}' was not found in the directory.`;
  return new SignInError("unauthorized_client", 700016, message);
}
