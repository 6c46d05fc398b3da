/** Stands for a value that conversion has refused for good. It becomes an issue, so that no schema can coerce it. */
export class Refusal {
  readonly message: string;

  constructor(message: string) {
    this.message = message;
  }
}
