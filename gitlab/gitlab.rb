# The sandbox's GitLab: one process of each kind, and nothing that a review does not need.
external_url "http://127.0.0.1:#{ENV.fetch('SANDBOX_PORT', '8929')}"

puma['worker_processes'] = 0
sidekiq['concurrency'] = 10
prometheus_monitoring['enable'] = false
gitlab_kas['enable'] = false

free_memory_early = { 'MALLOC_CONF' => 'dirty_decay_ms:1000,muzzy_decay_ms:1000' }
gitlab_rails['env'] = free_memory_early
gitaly['env'] = free_memory_early

# With the default of 60, Sidekiq would go on blocking hooks for a minute after the seeder has allowed them.
gitlab_rails['application_settings_cache_seconds'] = 0
gitlab_rails['usage_ping_enabled'] = false
gitlab_rails['gitlab_email_enabled'] = false
