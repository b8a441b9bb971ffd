// Validates the form in the browser, sends it if it is valid, and shows each message beside its input.
import { messagesFor, SignUp } from './model';

const form = document.querySelector('form')!;
const status = document.querySelector('output')!;
const language = new URLSearchParams(location.search).get('lang') ?? 'en';

document.documentElement.lang = language;

function addGuest(): void {
  const rows = document.querySelector('#guests')!;
  const row = document.querySelector('template')!.content.cloneNode(true) as DocumentFragment;
  for (const input of row.querySelectorAll('input')) input.name = `guests[${rows.children.length}].${input.name}`;
  rows.append(row);
  if (language === 'de') translateLabels();
}

function translateLabels(): void {
  for (const element of document.querySelectorAll<HTMLElement>('[data-de]')) element.textContent = element.dataset.de!;
}

function showErrors(errors: Record<string, string[]>): void {
  const unplaced = new Map(Object.entries(errors));
  for (const input of form.querySelectorAll<HTMLInputElement>('input:not([type=hidden])')) {
    const messages = unplaced.get(input.name) ?? [];
    unplaced.delete(input.name);
    input.ariaInvalid = String(messages.length > 0);
    input.parentElement!.querySelector('small')!.textContent = messages.join(' ');
  }
  // Some errors belong to no single input, such as having too many guests.
  status.textContent = [...unplaced.values()].flat().join(' ');
}

async function submit(): Promise<void> {
  const data = new FormData(form);
  const { error } = SignUp.modelSafeValidate(data, { messages: messagesFor(language) });
  showErrors(error?.fieldErrors() ?? {});
  if (error) return;
  const response = await fetch(location.href, { method: 'POST', body: data });
  const reply = (await response.json()) as { errors?: Record<string, string[]> };
  if (reply.errors) showErrors(reply.errors);
  else status.textContent = JSON.stringify(reply);
}

if (language === 'de') translateLabels();
document.querySelector('#add-guest')!.addEventListener('click', addGuest);
form.addEventListener('submit', (event) => {
  event.preventDefault();
  submit().catch((error) => (status.textContent = String(error)));
});
