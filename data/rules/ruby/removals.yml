- id: access-check-removed
  match:
    call: '^(?:before_action|protect_from_forgery|authorize!?)'
    when: { text: '(?i)(?<NAME><<access-check>>|protect_from_forgery)', remaining: '\w' }
    unless: { added: '(?i)$NAME|<<access-kept>>' }
  bad: " class A < B\n-  before_action :authenticate_user!\n   def index\n   end\n end"
  good: " class A < B\n-  before_action :authenticate_user!\n+  before_action :require_admin\n   def index\n   end\n end"
