import { Bookings, NewBooking } from '../shared/booking.js';

const form = document.querySelector('form')!;

function showList(selector: string, lines: string[]): void {
  const items = lines.map((textContent) => Object.assign(document.createElement('li'), { textContent }));
  document.querySelector(selector)!.replaceChildren(...items);
}

async function showBookings(): Promise<void> {
  // The response becomes instances again, with their dates and getters.
  const { items } = Bookings.modelValidateJson(await (await fetch('/api/bookings')).text());
  showList(
    '#bookings',
    items.map(({ email, nights, room }) => `${email}: ${nights} nights, ${room}`),
  );
}

form.addEventListener('submit', async (event) => {
  event.preventDefault();
  const { code, ...values } = Object.fromEntries(new FormData(form));
  const payment = code === '' ? { method: 'on-arrival' } : { method: 'voucher', code };
  const result = NewBooking.modelSafeValidate({ ...values, payment });
  showList('#errors', result.success ? [] : result.error.errors().map(({ loc, msg }) => `${loc.at(-1)}: ${msg}`));
  if (!result.success) return;
  const response = await fetch('/api/bookings', { method: 'POST', body: result.data.modelDumpJson() });
  if (response.ok) await showBookings();
  else showList('#errors', [`The server answered ${response.status}`]);
});

await showBookings();
