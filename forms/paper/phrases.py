"""What paper says beside a form's wording. It follows the form's language, never the reader's: reprints are alike."""

ENGLISH = {
    "draft": "NOT ISSUED",
    "draft_detail": "This is not in the register and gives no authority.",
    "copy": "DRIVER’S COPY · NOT ISSUED",
    "copy_detail": "Written down by {who}, {when}. The register holds what was issued.",
    "completed": "COMPLETED",
    "revoked": "REVOKED",
    "superseded": "SUPERSEDED",
    "annulled": "ANNULLED",
    "ended_detail": "{when}, by {who}. No longer valid.",
    "issued": "No. {number}, issued by {who} at {post}, {when} ({zone}).",
    "standstill": "Standstill confirmed.",
    "read_back": "Read back {when}.",
    "reason": "Reason",
    "continues": "continues on the continuation page",
    "continuation": "Continuation",
    "builtin": "Built-in wording, not the operator’s approved text.",
    "script": "Script to record",
    "log": "Trains",
    "train": "Train",
    "time": "Time",
    "state": "Acknowledged (ST button), or stopped and cautioned",
    "approaching": "Keep the protecting signal at danger",
    "acknowledged": "Acknowledged (ST button)",
    "cautioned": "Stopped and cautioned",
}
ITALIAN = {
    "draft": "NON EMESSO · NOT ISSUED",
    "draft_detail": "Non è nel registro e non autorizza nulla.",
    "copy": "COPIA DEL MACCHINISTA · NOT ISSUED",
    "copy_detail": "Trascritto da {who}, {when}. Fa fede il registro.",
    "completed": "ESEGUITO · COMPLETED",
    "revoked": "REVOCATO · REVOKED",
    "superseded": "SOSTITUITO · SUPERSEDED",
    "annulled": "ANNULLATO · ANNULLED",
    "ended_detail": "{when}, da {who}. Non più valido.",
    "issued": "N° {number}, emesso da {who} a {post}, {when} ({zone}).",
    "standstill": "Treno fermo.",
    "read_back": "Riletto: {when}.",
    "reason": "Motivo",
    "continues": "segue nel foglio di continuazione",
    "continuation": "Continuazione",
    "builtin": "Testo predefinito, non quello approvato. Built-in wording.",
}


def phrases_in(language: str) -> dict[str, str]:
    return ENGLISH | ITALIAN if language.partition("-")[0] == "it" else ENGLISH
