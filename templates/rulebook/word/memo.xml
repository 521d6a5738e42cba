<memo xmlns="{{ memo_name }}">{{ memo }}</memo>
