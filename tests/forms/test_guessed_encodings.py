"""The pages that read a form's files tell a guessed encoding."""

from django.core.files.uploadedfile import SimpleUploadedFile

from tests.forms.test_change_wording import NATIONAL


def upload(name, text):
    return SimpleUploadedFile(name, text.encode("cp1252"))


def test_the_wording_page_tells_a_guessed_encoding(client, post, administrator):
    client.force_login(administrator)
    sent = {"load": "", "valid_from": "2020-01-01", "file": upload("w.csv", "key,text\n3.10,Bliv stående.")}
    assert "was read as cp1252" in client.post("/forms/oi-3/wording", sent, follow=True).text


def test_the_definition_page_tells_a_guessed_encoding(client, post, administrator):
    client.force_login(administrator)
    sent = {"file": upload("f.yaml", NATIONAL.replace("Sound the horn", "Fløjt"))}
    assert "was read as cp1252" in client.post("/forms/upload/", sent).text
