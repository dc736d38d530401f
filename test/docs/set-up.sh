# What the reader did before opening the docs.
brain add notes
brain add work
brain add report.pdf --name handbook
brain search --rerank passkeys
for session in 2026-03-09-what-did auth-notes; do
  brain chat --session "$session" <questions.txt
done
brain ask "What did the team decide about authentication?"
brain host stop
