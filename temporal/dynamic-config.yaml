# For the server of docker-compose.yml. The embedded server's settings are in settings.json.

# Lets a worker run an activity that it has just scheduled, which spares a round trip.
system.enableActivityEagerExecution:
  - value: true
# Temporal's PostgreSQL tables hold ids of up to 255 characters. qratchet's workflow ids stay under 200.
limit.maxIDLength:
  - value: 255
# So that a workflow can use a search attribute as soon as a worker has added it.
system.forceSearchAttributesCacheRefreshOnRead:
  - value: true
# It would ask Temporal's makers for news of a later version.
frontend.enableServerVersionCheck:
  - value: false
