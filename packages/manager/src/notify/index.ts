export type { Notification } from './channel.ts';
export type { DeliveryRecord } from './delivery-queue.ts';
export { buildNotifyStage } from './notify-stage.ts';
export { type Receiver, receiversSchema } from './receivers.ts';
export { NotificationRouter, type Routed } from './router.ts';
export { notifyRoutes } from './routes.ts';
export { sendTestNotification } from './test-notification.ts';
