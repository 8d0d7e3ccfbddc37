# Copy to .github/workflows/agents.yml. docs/pipelines.md has the set-up. This file has not been run on GitHub Actions.
name: Agent identities

on:
  pull_request:
    branches: [main]
  push:
    branches: [main]
  schedule:
    - cron: "17 3 * * *"
  workflow_dispatch:

permissions:
  contents: read
  id-token: write

# Runs on main take turns. A pull request has its own group, so that it never cancels a waiting deployment.
concurrency:
  group: pulumi-${{ vars.PULUMI_STACK }}-${{ github.event.pull_request.number || 'main' }}
  cancel-in-progress: false

env:
  ARM_USE_OIDC: "true"
  # Without an OIDC token, fail rather than use the Azure CLI's sign-in.
  ARM_USE_CLI: "false"
  ARM_TENANT_ID: ${{ vars.ENTRA_TENANT_ID }}
  STACK: ${{ vars.PULUMI_ORGANIZATION }}/${{ vars.PULUMI_STACK }}
  # Pulumi Cloud's Individual edition has only personal tokens.
  TOKEN_TYPE: urn:pulumi:token-type:access_token:${{ vars.PULUMI_USER && 'personal' || 'organization' }}
  TOKEN_SCOPE: ${{ vars.PULUMI_USER && format('user:{0}', vars.PULUMI_USER) || '' }}

jobs:
  check:
    # A pull request from a fork gets no OIDC token.
    if: github.event_name == 'schedule' || github.event.pull_request.head.repo.full_name == github.repository
    runs-on: ubuntu-latest
    env:
      ARM_CLIENT_ID: ${{ vars.READER_CLIENT_ID }}
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v6
        with:
          node-version: 22
      - run: npm ci
      # Without a command, this only installs the Pulumi CLI.
      - uses: pulumi/actions@v7
      - uses: pulumi/auth-actions@v2
        with:
          organization: ${{ vars.PULUMI_ORGANIZATION }}
          requested-token-type: ${{ env.TOKEN_TYPE }}
          scope: ${{ env.TOKEN_SCOPE }}
      - name: Preview
        if: github.event_name == 'pull_request'
        run: pulumi preview --stack "$STACK" --diff
      - name: Check for drift
        if: github.event_name == 'schedule'
        run: pulumi refresh --stack "$STACK" --preview-only --expect-no-changes

  audit:
    # The report shows the tenant's weak points. In a public repository, take this job out.
    if: github.event_name == 'schedule'
    runs-on: ubuntu-latest
    env:
      ARM_CLIENT_ID: ${{ vars.READER_CLIENT_ID }}
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v6
        with:
          node-version: 22
      - run: npm ci
      - name: Audit the tenant
        run: npx pulumi-agent-id audit --html audit.html --fail-on high
      - uses: actions/upload-artifact@v6
        if: ${{ !cancelled() }}
        with:
          name: audit
          path: audit.html

  deploy:
    # At night this rotates the passwords that are due. If the check has failed, it does only that, and the run fails.
    needs: check
    if: ${{ !cancelled() && github.ref == 'refs/heads/main' }}
    runs-on: ubuntu-latest
    environment: production
    env:
      ARM_CLIENT_ID: ${{ vars.DEPLOYER_CLIENT_ID }}
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v6
        with:
          node-version: 22
      - run: npm ci
      - uses: pulumi/actions@v7
      - uses: pulumi/auth-actions@v2
        with:
          organization: ${{ vars.PULUMI_ORGANIZATION }}
          requested-token-type: ${{ env.TOKEN_TYPE }}
          scope: ${{ env.TOKEN_SCOPE }}
      - name: Deploy
        if: needs.check.result != 'failure'
        run: pulumi up --stack "$STACK" --yes
      - name: Rotate, and leave the drift alone
        if: needs.check.result == 'failure'
        env:
          AGENTID_DETECT_DRIFT: "false"
        run: pulumi up --stack "$STACK" --yes --exclude '**:BlueprintGuard::**'
