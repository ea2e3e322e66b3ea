// What is half typed is mostly wrong. The server says so at once, and this keeps it from flashing on the screen.

/** The part of a diagnostic that tells it from the others. Its place moves with every key. */
export interface Finding {
  severity: number;
  code?: unknown;
  message: string;
}

/** The value of vscode.DiagnosticSeverity.Error. */
const errorSeverity = 0;
/** The codes of conflicts, and of what comes with them. */
const conflictCodes: unknown[] = ['shift-reduce', 'reduce-reduce', 'culprit', 'expect-mismatch'];

/**
 * Holds back a document's new diagnostics until typing pauses. Conflicts do not wait, since a grammar without errors
 * does have them; nor does the end of a diagnostic.
 */
export class TypingPause<T extends Finding> {
  private shown = new Set<string>();
  private timer: NodeJS.Timeout | undefined;
  private readonly held = new Map<string, () => void>();

  /** Notes an edit. Typing has paused when no other comes within the delay, in milliseconds. */
  edited(delay: number): void {
    clearTimeout(this.timer);
    if (delay > 0) {
      this.timer = setTimeout(() => {
        this.end();
      }, delay);
    } else {
      this.end();
    }
  }

  /** Shows all that was held back. */
  end(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    for (const show of this.held.values()) {
      show();
    }
    this.held.clear();
  }

  /** Shows now what may be shown, and the rest at the pause. */
  publish(findings: T[], show: (findings: T[]) => void): void {
    const showAndRemember = (some: T[]): void => {
      this.shown = new Set(some.map(identity));
      show(some);
    };
    const mustWait = (finding: T): boolean => !this.shown.has(identity(finding)) && !conflictCodes.includes(finding.code);
    const calm = findings.filter((finding) => !mustWait(finding));
    const waits = this.timer !== undefined && calm.length < findings.length;
    // A new error cuts the analysis short, so the findings that it hides must stay.
    if (waits && !findings.some((finding) => finding.severity === errorSeverity && mustWait(finding))) {
      showAndRemember(calm);
    }
    this.show('diagnostics', waits, () => {
      showAndRemember(findings);
    });
  }

  /** Shows something at once or, if it is bad news, at the pause. It replaces what was held under its topic. */
  show(topic: string, isBadNews: boolean, show: () => void): void {
    if (isBadNews && this.timer !== undefined) {
      this.held.set(topic, show);
    } else {
      this.held.delete(topic);
      show();
    }
  }
}

function identity({ code, message }: Finding): string {
  return `${String(code)} ${message}`;
}
