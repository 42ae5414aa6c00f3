# Run by `gitlab-rails runner`, since the API cannot make the first token. Its value comes on standard input.
root = User.find_by_username('root') or abort('GitLab has no root user. Run `npm run sandbox:down` and start again.')
root.personal_access_tokens.where(name: 'sandbox').each(&:destroy!)

token = root.personal_access_tokens.new(name: 'sandbox', scopes: ['api'], expires_at: 300.days.from_now)
token.set_token($stdin.read.strip)
token.save!
