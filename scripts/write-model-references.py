"""Writes what transformers makes of a few inputs, for the tests of the graphs. Needs torch and transformers.

python scripts/write-model-references.py > test/fixtures/model-references.json
"""
import json

import torch
import transformers as t

MINUTES = (
    "The committee met on 4 March. Priya reported that the roof survey found two cracked tiles and a blocked gutter. "
    "The repair will cost £1,240 and starts after Easter. The café’s naïve booking form (see https://example.com/a?b=1) "
    "was dropped.\n\n- Tomasz will ask for three quotes\n- 会议 notes go to the wiki 🌱 by Friday. "
)
# Longer than the 128 tokens beyond which DeBERTa's distances share buckets.
LONG = MINUTES + " ".join(f"Item {n} on the list of repairs was put off until week {n + 20}." for n in range(1, 13))
LONG += " The next meeting is in the library."
MIXED = (
    "Der Vorstand traf sich am 4. März; die Dachreparatur kostet 1.240 €. Ремонт крыши начнётся после Пасхи.\n"
    "- 屋根の修理は４月に始まる（見積もり３件）。会议记录周五前放到维基上 🌱\n- Çatı onarımı İzmir'de. 지붕 수리는 부활절 후에 시작한다. "
    "ค่าซ่อมหลังคา تكلفة إصلاح السقف  l’été\u00a0! "
)
MODELS = [
    ("ibm-granite/granite-embedding-97m-multilingual-r2", t.AutoModel, [[MIXED], [LONG + MIXED], ["茶"]]),
    ("cross-encoder/mmarco-mMiniLMv2-L12-H384-v1", t.AutoModelForSequenceClassification,
     [["¿Cuánto cuesta la reparación?", MIXED], ["修理はいくらですか", "Ich habe Suppe gekocht."]]),
    ("sentence-transformers/all-MiniLM-L6-v2", t.AutoModel, [[MINUTES], ["tea"]]),
    ("intfloat/e5-small-v2", t.AutoModel, [["passage: " + MINUTES]]),
    ("cross-encoder/ms-marco-MiniLM-L6-v2", t.AutoModelForSequenceClassification,
     [["How much is the repair?", MINUTES], ["How much is the repair?", "I made soup."]]),
    ("deepset/tinyroberta-squad2", t.AutoModelForQuestionAnswering,
     [["How much will the repair cost?", MINUTES], ["Who chairs the committee?", "The committee met on 4 March."]]),
    ("cross-encoder/nli-deberta-v3-xsmall", t.AutoModelForSequenceClassification,
     [["The repair starts after Easter.", "The repair starts before Easter."], [MINUTES, "The roof has cracked tiles."],
      [MINUTES, "Priya is a plumber."], [LONG, "The committee will meet in the library next."]]),
]

references = {}
for repo, kind, inputs in MODELS:
    tokenizer, model = t.AutoTokenizer.from_pretrained(repo), kind.from_pretrained(repo).float().eval()
    cases = references[repo.split("/")[1]] = []
    for texts in inputs:
        encoded = tokenizer(*texts, return_tensors="pt")
        with torch.no_grad():
            result = model(**encoded)
        if "start_logits" in result:
            output = torch.stack([result.start_logits, result.end_logits], -1)
        elif model.config.model_type == "modernbert":
            output = result.last_hidden_state[:, 0]
        else:
            output = result.logits if "logits" in result else result.last_hidden_state.mean(1)
        cases.append({
            "texts": texts,
            "tokens": " ".join(map(str, encoded.input_ids[0].tolist())),
            "output": " ".join(f"{value:.4f}" for value in output.flatten().tolist()),
        })
print(json.dumps(references, indent=2, ensure_ascii=False))
