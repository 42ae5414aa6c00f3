- id: access-check-removed
  match:
    - kind: if_statement
      when: { $condition: '(?i)(?<NAME><<access-check>>)', text: '(?i)<<refusal>>|\b(throw|raise|abort|redirect\w*)\b|return \w*err|\b40[04]\b', remaining: &protects '\w\(' }
      unless: { added: &elsewhere '(?i)$NAME|<<access-kept>>', instead: &replaced '(?i)<<access-word>>|\bif\b', remaining: '$NAME' }
    - kind: if_statement
      when: { text: '(?i)^[^\n]*(\n[^\n]*)?<<refusal>>', $condition: ['(?i)<<access-word>>|user|secret|key|\bcan', '(?<NAME>.+)'], remaining: *protects }
      unless: { added: *elsewhere, instead: *replaced, $condition: '(?i)status|code|err' }
    - kind: if_statement
      when: { $condition: ['(?i)<<current-user>>', '(?i)(?<NAME>[\w.>$-]+\.(get)?<<owner-field>>(\(\))?(\.\w+(\(\))?)? ?(!=|\.equals)[^|&]*|!==? [\w.]+\.<<owner-field>>\b)'], text: '<<exit>>', remaining: *protects }
      unless: { added: '(?i)<<current-user>>|<<access-kept>>', instead: *replaced }
    - call: '[\w.>$:-]+'
      when: { $CALLEE: '(?i)(?<NAME>(?=require|ensure|assert|check|verify|validate|enforce|must|authori)<<access-check>>)!?$', lead: '^(await |if err :?= )?$', remaining: *protects }
      unless: { added: *elsewhere, instead: *replaced, remaining: '$NAME' }
    - kind: attribute
      when: { text: '(?i)^[@\[]?(?<NAME>(Authorize|ValidateAntiForgeryToken)\b.*)', remaining: '\w' }
      unless: { added: *elsewhere, instead: '(?i)@\w*(<<access-word>>)' }
  bad:
    - " class A {\n-  [Authorize]\n   void Wipe() { db.Clear(); }\n }"
  good:
    - "+[Authorize]\n class A {\n-  [Authorize]\n   void Wipe() { db.Clear(); }\n }"
