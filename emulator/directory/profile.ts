import { z } from "zod";
import type { Json } from "../json";
import { wholeSeconds } from "../time";
import { dateTime } from "./properties";

const text = (most: number) => z.string().min(1).max(most).nullable();

/** The optional properties of a user. */
export const profile = {
  givenName: text(64),
  surname: text(64),
  jobTitle: text(128),
  department: text(64),
  companyName: text(64),
  officeLocation: text(128),
  employeeId: text(64),
  employeeType: text(64),
  employeeHireDate: dateTime.transform((time) => wholeSeconds(time)).nullable(),
  streetAddress: text(1024),
  city: text(128),
  state: text(128),
  postalCode: text(40),
  country: text(128),
  mobilePhone: text(64),
  faxNumber: text(1024),
  preferredLanguage: text(32),
  businessPhones: z.array(z.string()).max(1),
  otherMails: z.array(z.email()).max(250),
};

export const EMPTY_PROFILE: Json = Object.fromEntries(
  Object.entries(profile).map(([name, schema]) => [name, schema instanceof z.ZodArray ? [] : null]),
);
