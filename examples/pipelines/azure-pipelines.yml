# Copy to azure-pipelines.yml. docs/pipelines.md has the set-up. This file has not been run on Azure Pipelines.
trigger:
  batch: true
  branches:
    include: [main]

pr:
  branches:
    include: [main]

schedules:
  - cron: "17 3 * * *"
    displayName: Nightly drift check and rotation
    branches:
      include: [main]
    always: true

variables:
  ARM_USE_OIDC: "true"
  # Without an OIDC token, fail rather than use the Azure CLI's sign-in.
  ARM_USE_CLI: "false"
  ${{ if eq(variables['Build.Reason'], 'Schedule') }}:
    check: refresh --preview-only --expect-no-changes
  ${{ else }}:
    check: preview --diff

pool:
  vmImage: ubuntu-latest

stages:
  - stage: pulumi
    # With an exclusive lock on the environment, runs take turns.
    lockBehavior: sequential
    jobs:
      - deployment: pulumi
        environment: agents
        strategy:
          runOnce:
            deploy:
              steps:
                - checkout: self
                - task: UseNode@1
                  inputs:
                    version: 22.x
                - script: npm ci
                - bash: |
                    set -euo pipefail
                    curl -fsSL https://get.pulumi.com | sh
                    echo "##vso[task.prependpath]$HOME/.pulumi/bin"
                  displayName: Install Pulumi

                # The task tells the provider the service connection's tenant, client and id.
                - ${{ if or(eq(variables['Build.Reason'], 'Schedule'), ne(variables['Build.SourceBranch'], 'refs/heads/main')) }}:
                    - task: AzureCLI@3
                      displayName: pulumi ${{ variables.check }}
                      inputs:
                        connectionType: azureRM
                        azureSubscription: agents-reader
                        allowNoSubscriptions: true
                        scriptType: bash
                        scriptLocation: inlineScript
                        inlineScript: pulumi ${{ variables.check }} --stack "$PULUMI_STACK" --non-interactive
                      env:
                        SYSTEM_ACCESSTOKEN: $(System.AccessToken)
                        PULUMI_ACCESS_TOKEN: $(PULUMI_ACCESS_TOKEN)

                # If the nightly check has failed, this rotates the passwords that are due, and the run still fails.
                - ${{ if and(eq(variables['Build.Reason'], 'Schedule'), eq(variables['Build.SourceBranch'], 'refs/heads/main')) }}:
                    - task: AzureCLI@3
                      displayName: Rotate, and leave the drift alone
                      condition: failed()
                      inputs:
                        connectionType: azureRM
                        azureSubscription: agents-deployer
                        allowNoSubscriptions: true
                        scriptType: bash
                        scriptLocation: inlineScript
                        inlineScript: pulumi up --yes --stack "$PULUMI_STACK" --non-interactive --exclude '**:BlueprintGuard::**'
                      env:
                        AGENTID_DETECT_DRIFT: "false"
                        SYSTEM_ACCESSTOKEN: $(System.AccessToken)
                        PULUMI_ACCESS_TOKEN: $(PULUMI_ACCESS_TOKEN)

                # At night this rotates the passwords that are due.
                - ${{ if eq(variables['Build.SourceBranch'], 'refs/heads/main') }}:
                    - task: AzureCLI@3
                      displayName: pulumi up
                      inputs:
                        connectionType: azureRM
                        azureSubscription: agents-deployer
                        allowNoSubscriptions: true
                        scriptType: bash
                        scriptLocation: inlineScript
                        inlineScript: pulumi up --yes --stack "$PULUMI_STACK" --non-interactive
                      env:
                        SYSTEM_ACCESSTOKEN: $(System.AccessToken)
                        PULUMI_ACCESS_TOKEN: $(PULUMI_ACCESS_TOKEN)

  # The report shows the tenant's weak points. In a public project, take this stage out.
  - stage: audit
    dependsOn: []
    condition: eq(variables['Build.Reason'], 'Schedule')
    jobs:
      - job: audit
        steps:
          - task: UseNode@1
            inputs:
              version: 22.x
          - script: npm ci
          - task: AzureCLI@3
            displayName: Audit the tenant
            inputs:
              connectionType: azureRM
              azureSubscription: agents-reader
              allowNoSubscriptions: true
              scriptType: bash
              scriptLocation: inlineScript
              inlineScript: npx pulumi-agent-id audit --html audit.html --fail-on high
            env:
              SYSTEM_ACCESSTOKEN: $(System.AccessToken)
          - publish: audit.html
            artifact: audit
            condition: succeededOrFailed()
