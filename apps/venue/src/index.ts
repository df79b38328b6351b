// What the installed package exports. The rest of the workspace imports workspace.ts.
export { ApiError, createApiClient } from '@killcord/api';
export type {
  ApiClient,
  BookView,
  ClassView,
  ClientOptions as ApiClientOptions,
  ComponentView,
  ConnectionView,
  FaultStarted,
  OrderDetail,
  OrderView,
  SeriesView,
  TradeView,
  TriggerDetail,
  TriggerView,
} from '@killcord/api';
export { FixClient, fixSeriesFields, SailClient, SailError } from '@killcord/client';
export type {
  FixAuction,
  FixCancel,
  FixChange,
  FixClientOptions,
  FixEnd,
  FixLogonOptions,
  FixMatch,
  FixMessage,
  FixOrder,
  FixSequenceNumbers,
  SailAuction,
  SailChange,
  SailClientOptions,
  SailHostMessage,
  SailImprovement,
  SailMessage,
  SailOrder,
  SailOrderRef,
  SailProtection,
  SailQuote,
  SailSeries,
} from '@killcord/client';
export type { VenueFileInput as VenueFile } from '@killcord/venue-file';
export { startVenue } from './launch/start-venue';
export type { Venue, VenueOptions } from './launch/venue';
export type { VenueInfo } from './launch/venue-info';
export type { VenueFault, VenueFixOptions, VenueSailOptions } from './participants/access';
